package org.composite.domain;

import java.util.Collection;
import java.util.Map;
import org.composite.wire.control.ComponentSpec;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceEvent;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.hooks.service.EventListenerHook;
import org.osgi.framework.hooks.service.FindHook;
import org.osgi.framework.hooks.service.ListenerHook;

/** Hides each resident's services from its neighbours, which must call through a capability. */
final class Visibility implements FindHook, EventListenerHook {
  private final Residents residents;
  private final StandIns standIns;

  private Visibility(Residents residents, StandIns standIns) {
    this.residents = residents;
    this.standIns = standIns;
  }

  static void install(BundleContext system, Residents residents, StandIns standIns) {
    system.registerService(
        new String[] {FindHook.class.getName(), EventListenerHook.class.getName()},
        new Visibility(residents, standIns),
        null);
  }

  @Override
  public void find(
      BundleContext viewer,
      @Nullable String name,
      @Nullable String filter,
      boolean allServices,
      Collection<ServiceReference<?>> references) {
    references.removeIf(reference -> !isVisible(reference.getBundle(), viewer));
  }

  @Override
  public void event(
      ServiceEvent event, Map<BundleContext, Collection<ListenerHook.ListenerInfo>> listeners) {
    Bundle owner = event.getServiceReference().getBundle();
    listeners.keySet().removeIf(viewer -> !isVisible(owner, viewer));
  }

  private boolean isVisible(@Nullable Bundle owner, BundleContext context) {
    Resident viewer;
    try {
      viewer = residents.of(context.getBundle());
    } catch (IllegalStateException viewerHasStopped) {
      return false;
    }
    if (owner == null) {
      return false;
    }
    if (standIns.componentOf(owner) instanceof ComponentSpec provider) {
      return viewer != null && !viewer.spec().name().equals(provider.name());
    }
    Resident provider = residents.of(owner);
    return viewer == null || provider == null || provider == viewer;
  }
}
