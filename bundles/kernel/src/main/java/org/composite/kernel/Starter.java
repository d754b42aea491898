package org.composite.kernel;

import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import org.composite.api.Deadline;
import org.composite.api.mpd.Snapshot;
import org.composite.kernel.admin.ComponentOptions;
import org.composite.kernel.mobility.MobilityAnalysis;
import org.composite.kernel.mobility.Verdict;
import org.composite.wire.control.ComponentSpec;
import org.composite.wire.control.ControlException;
import org.osgi.framework.Bundle;
import org.osgi.framework.wiring.BundleWiring;

/** Gives each component that can run, and does not yet, a domain of its own. */
final class Starter {
  static final String OWN_JVM = "its settings give its JVM a debug.port or jvm.options";

  /** Components that register and unregister without end must not hold up the start for ever. */
  private static final Duration SETTLE_TIMEOUT = Duration.ofSeconds(20);

  private final Tables tables;
  private final Catalogue catalogue;
  private final Function<Bundle, List<Bundle>> extenders;
  private final ServiceTable services;
  private final Instances instances;
  private final DomainPool pool;
  private final Ties ties;
  private final Hosting hosting;
  private final Set<Bundle> managers;
  private final KernelLog log;

  Starter(
      Tables tables,
      Catalogue catalogue,
      Function<Bundle, List<Bundle>> extenders,
      ServiceTable services,
      Instances instances,
      DomainPool pool,
      Ties ties,
      Hosting hosting,
      Set<Bundle> managers,
      KernelLog log) {
    this.tables = tables;
    this.catalogue = catalogue;
    this.extenders = extenders;
    this.services = services;
    this.instances = instances;
    this.pool = pool;
    this.ties = ties;
    this.hosting = hosting;
    this.managers = managers;
    this.log = log;
  }

  void startAll(List<Bundle> bundles) {
    Set<Component> started = new HashSet<>(startWaiting(bundles));
    for (var misplaced = ties.tie(started); !misplaced.isEmpty(); misplaced = ties.tie(started)) {
      misplaced.forEach(instances::remove);
      started.addAll(startWaiting(bundles));
    }
    pool.replenish();
  }

  private Set<Component> startWaiting(List<Bundle> bundles) {
    catalogue.resolve(bundles);
    Map<Component, Domain.Reply> starting = new LinkedHashMap<>();
    for (Bundle bundle : bundles) {
      if (Catalogue.isComponent(bundle) && isWaiting(bundle)) {
        if (bundle.adapt(BundleWiring.class) == null) {
          noteUnresolved(bundle);
        } else {
          start(describe(bundle), starting);
          warnOfExtenders(bundle);
        }
      }
    }
    try (ExecutorService waits = Executors.newVirtualThreadPerTaskExecutor()) {
      starting.forEach((component, started) -> waits.execute(() -> awaitStart(component, started)));
    }
    if (!starting.isEmpty()) {
      settle();
    }
    return starting.keySet();
  }

  private boolean isWaiting(Bundle bundle) {
    synchronized (tables) {
      return !(tables.components.get(bundle.getSymbolicName()) instanceof Component known)
          || known.state == Component.State.INSTALLED;
    }
  }

  private void warnOfExtenders(Bundle bundle) {
    String name = bundle.getSymbolicName();
    String group = tables.optionsOf(name).group();
    for (String extender : Catalogue.deployedExtendersOf(bundle)) {
      if (group.isEmpty() || !group.equals(tables.optionsOf(extender).group())) {
        log.note(
            name
                + " needs the extender "
                + extender
                + ", which sees only its own domain: give both one group");
      }
    }
  }

  private void noteUnresolved(Bundle bundle) {
    Component component =
        new Component(
            specOf(bundle, Wiring.UNRESOLVED, false),
            Wiring.UNRESOLVED,
            Snapshot.Mobility.ANCHORED,
            "it is not resolved");
    component.state = Component.State.INSTALLED;
    component.problem = catalogue.whatIsMissing(bundle);
    synchronized (tables) {
      if (!(tables.components.put(component.name(), component) instanceof Component earlier
          && earlier.problem.equals(component.problem))) {
        log.note(component + " cannot start: " + component.problem);
      }
    }
  }

  Component describe(Bundle bundle) {
    Wiring wiring = new WiringReader(catalogue).read(bundle, extenders.apply(bundle));
    if (managers.contains(bundle)) {
      Component manager =
          new Component(
              specOf(bundle, wiring, false),
              wiring,
              Snapshot.Mobility.ISOLATED,
              "it places the others, and must outlive their faults");
      manager.manager = true;
      return manager;
    }
    if (Remote.isGateway(bundle.getSymbolicName())) {
      return new Component(
          specOf(bundle, wiring, false),
          wiring,
          Snapshot.Mobility.ISOLATED,
          "it holds the connections to other frameworks");
    }
    if (tables.sandboxFor(bundle.getSymbolicName()) instanceof Sandbox sandbox) {
      Component confined =
          new Component(
              specOf(bundle, wiring, true),
              wiring,
              Snapshot.Mobility.ISOLATED,
              "it runs in a sandbox");
      confined.sandbox = sandbox;
      return confined;
    }
    Component component =
        new Component(specOf(bundle, wiring, false), wiring, Snapshot.Mobility.ANCHORED, "");
    component.accept(assess(bundle));
    component.reassessed = () -> instances.noteMobility(component);
    return component;
  }

  Verdict assess(Bundle bundle) {
    ComponentOptions set = tables.optionsOf(bundle.getSymbolicName());
    Verdict found = MobilityAnalysis.of(bundle, set.movable());
    return set.hasOwnJvm() ? new Verdict(Verdict.Way.NEVER, found.keepsRegions(), OWN_JVM) : found;
  }

  private ComponentSpec specOf(Bundle bundle, Wiring wiring, boolean sandboxed) {
    return new ComponentSpec(
        bundle.getBundleId(),
        bundle.getSymbolicName(),
        bundle.getVersion().toString(),
        wiring.providers(),
        List.copyOf(wiring.closure().keySet()),
        List.copyOf(wiring.packageSources().keySet()),
        extenders.apply(bundle).stream().map(Bundle::getBundleId).toList(),
        sandboxed);
  }

  private void start(Component component, Map<Component, Domain.Reply> starting) {
    synchronized (tables) {
      tables.components.put(component.name(), component);
      try {
        starting.put(component, hosting.place(component));
      } catch (ControlException e) {
        instances.fail(component, String.valueOf(e.getMessage()));
      }
    }
  }

  private void awaitStart(Component component, Domain.Reply started) {
    String failure = null;
    try {
      instances.awaitStart(component, started);
    } catch (ControlException e) {
      failure = String.valueOf(e.getMessage());
    }
    synchronized (tables) {
      // One whose domain has died is being restarted by now.
      if (component.state == Component.State.STARTING && failure != null) {
        instances.fail(component, failure);
      } else if (component.state == Component.State.STARTING) {
        component.state = Component.State.ACTIVE;
        log.note("started " + component + " in " + component.home);
      }
    }
  }

  /** Each registration may activate others, so this waits for a round of all domains with none. */
  private void settle() {
    long deadline = Deadline.after(SETTLE_TIMEOUT);
    for (long seen = -1; !Deadline.hasPassed(deadline); ) {
      List<Domain.Reply> replies;
      synchronized (tables) {
        if (seen == services.changes()) {
          return;
        }
        seen = services.changes();
        replies =
            tables.domains.values().stream()
                .filter(domain -> !domain.guests.isEmpty())
                .flatMap(domain -> domain.sync().stream())
                .toList();
      }
      Domain.Reply.settled(replies, SETTLE_TIMEOUT).join();
    }
  }
}
