package org.composite.kernel;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.composite.api.Deadline;
import org.composite.wire.control.ControlException;
import org.composite.wire.control.Order;

/**
 * Moves components to a domain: starts them there, re-points their clients, and retires the old
 * instances. No call is held, since both instances can serve. Runs inside {@link Tables#change}.
 */
final class Mover {
  private static final Duration REGISTRATION_TIMEOUT = Duration.ofSeconds(5);

  /** A move returns without an old instance whose calls take longer than this. */
  private static final Duration RETIREMENT_WAIT = Duration.ofMillis(500);

  private static final int MAX_GRANT_ROUNDS = 100;

  private final Tables tables;
  private final ServiceTable services;
  private final EdgeTable edges;
  private final Instances instances;
  private final DomainPool pool;

  Mover(
      Tables tables, ServiceTable services, EdgeTable edges, Instances instances, DomainPool pool) {
    this.tables = tables;
    this.services = services;
    this.edges = edges;
    this.instances = instances;
    this.pool = pool;
  }

  /** Moves all of the components or, with a {@link ControlException}, none. */
  void move(List<Component> components, Domain target) {
    List<CompletableFuture<?>> finishing;
    try {
      prepare(components, target);
      finishing = grantAndCommit(components, target);
    } catch (ControlException e) {
      components.forEach(
          component -> {
            var unused = instances.retire(component, target);
          });
      pool.reclaim(target);
      throw e;
    }
    CompletableFuture.allOf(finishing.toArray(CompletableFuture<?>[]::new))
        .handle((value, failure) -> true)
        .completeOnTimeout(true, RETIREMENT_WAIT.toNanos(), TimeUnit.NANOSECONDS)
        .join();
  }

  private void prepare(List<Component> components, Domain target) {
    components.stream()
        .map(component -> instances.host(component, target))
        .toList()
        .forEach(Domain.Reply::await);
    tables.await(
        () -> target.endedBecause != null || missing(components, target).isEmpty(),
        Deadline.after(REGISTRATION_TIMEOUT));
  }

  /** Clients may bind while the grants are on their way, so this repeats until none has. */
  private List<CompletableFuture<?>> grantAndCommit(List<Component> components, Domain target) {
    Map<Edge, Long> granted = new HashMap<>();
    for (int round = 0; round < MAX_GRANT_ROUNDS; round++) {
      List<Domain.Reply> replies = new ArrayList<>();
      synchronized (tables) {
        checkStillPossible(components, target);
        for (Edge edge : edges.all()) {
          if (components.contains(edge.service.provider)
              && services.contains(edge.service)
              && !Objects.equals(granted.put(edge, edge.version), edge.version)) {
            replies.add(target.order(edge.grant()));
          }
        }
        if (replies.isEmpty()) {
          return commit(components, target);
        }
      }
      replies.forEach(Domain.Reply::await);
    }
    throw new ControlException("its clients kept binding and releasing it");
  }

  private void checkStillPossible(List<Component> components, Domain target) {
    if (target.endedBecause instanceof String cause) {
      throw new ControlException(cause);
    }
    for (Component component : components) {
      if (component.state != Component.State.ACTIVE) {
        throw new ControlException(component + " is not running: " + component.problem);
      }
    }
    List<String> missing = missing(components, target);
    if (!missing.isEmpty()) {
      throw new ControlException(
          "the new instance did not register " + String.join(" or ", missing));
    }
  }

  private List<String> missing(List<Component> components, Domain target) {
    return components.stream()
        .flatMap(component -> services.of(component).stream())
        .filter(
            service ->
                !(service.provider.instances.get(target) instanceof Component.Instance instance
                    && instance.services.containsKey(service.spec.key())))
        .map(service -> service.spec.key())
        .toList();
  }

  /** Each link keeps its order, so a source re-points its own clients before it retires anyone. */
  private List<CompletableFuture<?>> commit(List<Component> components, Domain target) {
    Map<Component, Domain> sources = new LinkedHashMap<>();
    for (Component component : components) {
      sources.put(component, requireNonNull(component.home));
      component.home = target;
    }
    components.forEach(services::relocated);
    List<CompletableFuture<?>> finishing = new ArrayList<>();
    finishing.add(target.link.ask(new Order.Sync()));
    sources.forEach((component, source) -> finishing.add(instances.retire(component, source)));
    sources.values().stream().distinct().forEach(pool::reclaim);
    tables.notifyAll();
    return finishing;
  }
}
