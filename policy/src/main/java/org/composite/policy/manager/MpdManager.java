package org.composite.policy.manager;

import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.composite.api.Deadline;
import org.composite.api.Threads;
import org.composite.api.mpd.Load;
import org.composite.api.mpd.Move;
import org.composite.api.mpd.MoveException;
import org.composite.api.mpd.Placement;
import org.composite.api.mpd.Policy;
import org.composite.api.mpd.Snapshot;
import org.composite.policy.solver.PlacementPolicy;
import org.composite.policy.solver.Plan;
import org.composite.policy.solver.Reading;
import org.composite.policy.solver.TrafficMeter;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.bundle.Header;
import org.osgi.framework.Bundle;
import org.osgi.framework.ServiceReference;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Once a period: reads the counters, asks the chosen policy, and carries out what it decides. */
@Component(immediate = true)
@Header(
    name = "Composite-Policies",
    value = "threshold,merge-only,ks-fine,ks-oneshot,ks-coarse,ssh-oneshot,ssh-coarse,best")
public final class MpdManager {
  private static final Duration FIRST_BACK_OFF = Duration.ofSeconds(1);
  private static final Duration LONGEST_BACK_OFF = Duration.ofSeconds(60);

  /** An idle pair that the operator has merged would otherwise be split before it could be seen. */
  private static final Duration OPERATORS_GRACE = Duration.ofSeconds(10);

  /** Half of the last digit that {@code status} shows. */
  private static final double LEAST_CHANGE_REPORTED = 0.0005;

  /** Waking is most of an idle system's work. A longer wait would delay its first merge. */
  private static final int PERIODS_AT_REST = 2;

  private final Placement placement;
  private final Threads threads;
  private final TrafficMeter meter = new TrafficMeter();
  private final Map<String, PlacementPolicy> builtIn = PlacementPolicy.builtIn();
  private final Map<ServiceReference<Policy>, PlacementPolicy> users = new ConcurrentHashMap<>();

  /** Moves that failed and are still wanted, by their components. */
  private final Map<List<String>, BackOff> failures = new HashMap<>();

  private long generation = -1;
  private long splitsResume;
  private double reported = -1;

  private record BackOff(Duration length, long deadline) {}

  @Activate
  public MpdManager(@Reference Placement placement, @Reference Threads threads) {
    this.placement = placement;
    this.threads = threads;
    threads.start("mpd-manager", this::step);
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addPolicy(Policy policy, ServiceReference<Policy> reference) {
    users.put(
        reference,
        reading ->
            Plan.toReach(
                reading.snapshot(),
                policy.place(reading.snapshot(), reading.loads()),
                part -> "it chose to"));
  }

  void removePolicy(ServiceReference<Policy> reference) {
    users.remove(reference);
  }

  private @Nullable PlacementPolicy policyNamed(String name) {
    return builtIn.containsKey(name)
        ? builtIn.get(name)
        : users.entrySet().stream()
            .filter(
                user ->
                    user.getKey().getBundle() instanceof Bundle bundle
                        && bundle.getSymbolicName().equals(name))
            .map(Map.Entry::getValue)
            .findAny()
            .orElse(null);
  }

  private static double overheadOf(Snapshot snapshot, List<Load> loads) {
    Map<String, Integer> domains = new HashMap<>();
    snapshot.members().forEach(member -> domains.put(member.name(), member.domain()));
    return loads.stream()
        .filter(load -> !Objects.equals(domains.get(load.client()), domains.get(load.provider())))
        .mapToDouble(Load::sustained)
        .sum();
  }

  /** Only a change is sent, so that an idle system costs one message a period. */
  private void report(double overhead) {
    if (Math.abs(overhead - reported) >= LEAST_CHANGE_REPORTED) {
      reported = overhead;
      placement.report(overhead);
    }
  }

  private void step() throws InterruptedException {
    Snapshot snapshot = placement.snapshot();
    Reading reading = meter.read(snapshot);
    if (generation != snapshot.generation()) {
      generation = snapshot.generation();
      splitsResume = Deadline.after(OPERATORS_GRACE);
    }
    double overhead = overheadOf(snapshot, reading.loads());
    report(overhead);
    if (policyNamed(snapshot.settings().name()) instanceof PlacementPolicy policy) {
      List<Move> moves = policy.decide(reading);
      failures.keySet().retainAll(moves.stream().map(Move::components).toList());
      moves.forEach(move -> attempt(snapshot, move));
    }
    int periods = isAtRest(snapshot, overhead) ? PERIODS_AT_REST : 1;
    threads.sleepUntil(System.nanoTime() + periods * snapshot.settings().periodNanos());
  }

  /** Nothing is merged, and the walls cost too little to show. */
  private static boolean isAtRest(Snapshot snapshot, double overhead) {
    return overhead < LEAST_CHANGE_REPORTED
        && snapshot.members().stream().mapToInt(Snapshot.Member::domain).distinct().count()
            == snapshot.members().size();
  }

  private void attempt(Snapshot basis, Move move) {
    BackOff last = failures.get(move.components());
    if ((last != null && !Deadline.hasPassed(last.deadline()))
        || (move.kind() == Move.Kind.SPLIT && !Deadline.hasPassed(splitsResume))) {
      return;
    }
    try {
      placement.apply(basis, move);
    } catch (MoveException e) {
      System.err.println("the kernel refused a move: " + e.getMessage());
      Duration length =
          last == null
              ? FIRST_BACK_OFF
              : Collections.min(List.of(last.length().multipliedBy(2), LONGEST_BACK_OFF));
      failures.put(move.components(), new BackOff(length, Deadline.after(length)));
    }
  }
}
