package org.composite.domain;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.composite.wire.channel.Export;
import org.composite.wire.channel.Switchboard;
import org.composite.wire.control.ControlException;
import org.composite.wire.control.Request;
import org.composite.wire.control.ServiceSpec;
import org.composite.wire.edge.Capability;
import org.composite.wire.edge.ServiceType;
import org.composite.wire.value.Audience;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceException;
import org.osgi.framework.ServiceFactory;
import org.osgi.framework.ServiceRegistration;

/** One service in this domain's registry. Each client that gets it receives a capability. */
final class Import implements ServiceFactory<Object> {
  private final Imports.Context context;
  private final ServiceSpec service;
  private volatile CompletableFuture<?> registered = CompletableFuture.completedFuture(true);
  private volatile @Nullable ServiceRegistration<?> registration;
  private volatile @Nullable ServiceType type;

  // Guarded by this. A capability outlasts its client's visit, and is warm if the client returns.
  private final Map<Long, Capability> capabilities = new HashMap<>();
  private int location;

  Import(Imports.Context context, ServiceSpec service, int location) {
    this.context = context;
    this.service = service;
    this.location = location;
  }

  long provider() {
    return service.provider().id();
  }

  /** Completes once the latest offer has reached the registry. */
  CompletableFuture<?> registered() {
    return registered;
  }

  void setRegistered(CompletableFuture<?> registered) {
    this.registered = registered;
  }

  void register(BundleContext standIn, ServiceType type, Map<String, Object> properties) {
    if (registration instanceof ServiceRegistration<?> existing) {
      existing.setProperties(FrameworkUtil.asDictionary(properties));
    } else {
      this.type = type;
      registration =
          standIn.registerService(
              service.interfaces().toArray(String[]::new),
              this,
              FrameworkUtil.asDictionary(properties));
    }
  }

  void unregister() {
    if (registration instanceof ServiceRegistration<?> existing) {
      existing.unregister();
    }
    synchronized (this) {
      capabilities.values().forEach(Capability::revoke);
      capabilities.clear();
    }
  }

  synchronized void moveTo(int domain) {
    location = domain;
    capabilities.values().forEach(this::point);
  }

  synchronized void forgetClients(List<Long> components) {
    components.forEach(capabilities::remove);
  }

  @Override
  public @Nullable Object getService(Bundle bundle, ServiceRegistration<Object> unused) {
    if (!(context.residents().of(bundle) instanceof Resident client)) {
      return null;
    }
    long id = client.spec().id();
    try {
      return capability(
              id, context.kernel().call(new Request.Bind(id, service.id()), Request.Binding.class))
          .edge();
    } catch (ControlException e) {
      throw new ServiceException(
          "cannot get "
              + service.key()
              + " from "
              + service.provider().name()
              + ": "
              + e.getMessage(),
          ServiceException.REMOTE);
    }
  }

  @Override
  public void ungetService(Bundle bundle, ServiceRegistration<Object> unused, Object edge) {
    if (context.residents().of(bundle) instanceof Resident client) {
      context.kernel().tell(new Request.Release(client.spec().id(), service.id()));
    }
  }

  private synchronized Capability capability(long client, Request.Binding binding) {
    Capability capability = capabilities.get(client);
    if (capability == null || !capability.binding().equals(binding)) {
      capability =
          new Capability(
              requireNonNull(type),
              new Audience(context.classes(), context.handouts(), client, service.provider()),
              binding,
              context.counters());
      capabilities.put(client, capability);
    }
    point(capability);
    return capability;
  }

  private void point(Capability capability) {
    Switchboard switchboard = context.switchboard();
    if (location != switchboard.domain()) {
      capability.pointAt(switchboard.peer(location));
    } else if (switchboard.export(capability.binding().edge()) instanceof Export neighbour) {
      capability.pointAt(neighbour);
    } else {
      capability.revoke();
    }
  }
}
