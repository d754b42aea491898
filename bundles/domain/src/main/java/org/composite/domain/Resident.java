package org.composite.domain;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.composite.wire.control.ComponentSpec;
import org.composite.wire.control.ControlException;
import org.composite.wire.control.ServiceSpec;
import org.composite.wire.thread.Tenancy;
import org.osgi.framework.ServiceReference;

/** One instance of a component in this domain, from its bundle's start to its stop. */
final class Resident {
  private final ComponentSpec spec;
  private final Tenancy tenancy;
  private final Map<String, ServiceReference<?>> services = new ConcurrentHashMap<>();
  private final Map<Integer, Exports.Granted> grants = new ConcurrentHashMap<>();

  Resident(ComponentSpec spec) {
    this.spec = spec;
    this.tenancy = new Tenancy(spec.id());
  }

  ComponentSpec spec() {
    return spec;
  }

  Tenancy tenancy() {
    return tenancy;
  }

  /** What it has registered, by {@link ServiceSpec#key}. */
  Map<String, ServiceReference<?>> services() {
    return services;
  }

  ServiceReference<?> service(String key) {
    ServiceReference<?> reference = services.get(key);
    if (reference == null) {
      throw new ControlException(spec.name() + " has unregistered " + key);
    }
    return reference;
  }

  /** The edges into it. */
  Map<Integer, Exports.Granted> grants() {
    return grants;
  }
}
