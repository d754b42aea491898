package org.composite.kernel;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import org.composite.wire.control.Handles;
import org.composite.wire.control.Order;

/** Carries a component's sockets from one of its instances to another. */
final class HandlePassing {
  private final Tables tables;

  HandlePassing(Tables tables) {
    this.tables = tables;
  }

  /** Brings one socket to the instance that needs it now. Returns false if no other has it. */
  boolean fetch(Component component, long handle, Domain to) throws IOException {
    if (Handles.isListener(handle)) {
      return deliver(component, component.resources.listener(handle), to);
    }
    component.resources.passingHandles.lock();
    try {
      List<Domain> others;
      synchronized (tables) {
        others = component.instances.keySet().stream().filter(domain -> domain != to).toList();
      }
      return others.stream().anyMatch(from -> pass(component, handle, from, to));
    } finally {
      component.resources.passingHandles.unlock();
    }
  }

  /** Brings all that a retired instance still holds to the current one. */
  void collect(Component component, Domain from) {
    component.resources.passingHandles.lock();
    try {
      Domain home;
      synchronized (tables) {
        home = component.home;
      }
      boolean more = home != null && home != from;
      while (more) {
        more = pass(component, Order.Surrender.ANY, from, requireNonNull(home));
      }
    } finally {
      component.resources.passingHandles.unlock();
    }
  }

  private static boolean pass(Component component, long handle, Domain from, Domain to) {
    return deliver(
        component,
        (Handles) from.order(new Order.Surrender(component.spec.id(), handle)).await(),
        to);
  }

  private static boolean deliver(Component component, Handles handles, Domain to) {
    if (!handles.ids().isEmpty()) {
      to.order(new Order.Adopt(component.spec.id(), handles)).await();
    }
    return !handles.ids().isEmpty();
  }
}
