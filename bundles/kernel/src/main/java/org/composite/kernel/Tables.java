package org.composite.kernel;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.composite.api.Deadline;
import org.composite.kernel.admin.OperatorException;
import org.composite.wire.control.ControlException;
import org.jspecify.annotations.Nullable;

/** The components and domains that exist, and the kernel's two locks. */
final class Tables {
  final SortedMap<String, Component> components = new TreeMap<>();
  final SortedMap<Integer, Domain> domains = new TreeMap<>();

  /** The group that the operator wants each component in, by its name. */
  final Map<String, String> groups = new HashMap<>();

  private final ReentrantLock changing = new ReentrantLock(true);

  interface Change<X extends Exception> {
    void run() throws X;
  }

  /** Runs a deploy or a move once those before it have ended. */
  <X extends Exception> void change(Change<X> change) throws X {
    changing.lock();
    try {
      change.run();
    } finally {
      changing.unlock();
    }
  }

  synchronized Component named(String name) throws OperatorException {
    Component component = components.get(name);
    if (component == null) {
      throw new OperatorException(
          "there is no component named " + name + " (composite:components lists them)");
    }
    return component;
  }

  /** The component that a domain's message names, which must have an instance there. */
  synchronized Component hostedBy(Domain domain, long id) {
    for (Component component : domain.guests) {
      if (component.spec.id() == id) {
        return component;
      }
    }
    throw new ControlException("component " + id + " has no instance in " + domain);
  }

  synchronized List<Component> running() {
    return components.values().stream()
        .filter(component -> component.state == Component.State.ACTIVE)
        .toList();
  }

  synchronized List<Component> membersOf(@Nullable String group) {
    return components.values().stream()
        .filter(
            component -> group != null && group.equals(component.group) && component.home != null)
        .toList();
  }

  /** A component and the rest of its group, which move or stay together. */
  synchronized List<Component> unitOf(Component component) {
    return membersOf(component.group).contains(component)
        ? membersOf(component.group)
        : List.of(component);
  }

  /** Those whose current instance is in the domain. */
  synchronized List<Component> residentsOf(Domain domain) {
    return domain.guests.stream()
        .filter(component -> component.home == domain)
        .sorted(Comparator.comparing(Component::name))
        .toList();
  }

  /** Waits, without the monitor, until the condition holds under it. Returns false on time-out. */
  synchronized boolean await(BooleanSupplier condition, long deadline) {
    while (!condition.getAsBoolean()) {
      if (Deadline.hasPassed(deadline)) {
        return false;
      }
      try {
        TimeUnit.NANOSECONDS.timedWait(
            this, deadline == Deadline.NEVER ? Long.MAX_VALUE : deadline - System.nanoTime());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        return false;
      }
    }
    return true;
  }
}
