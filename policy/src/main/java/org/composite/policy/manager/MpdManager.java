package org.composite.policy.manager;

import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.composite.api.Deadline;
import org.composite.api.Threads;
import org.composite.api.mpd.Move;
import org.composite.api.mpd.MoveException;
import org.composite.api.mpd.Placement;
import org.composite.api.mpd.Snapshot;
import org.composite.policy.solver.PlacementPolicy;
import org.composite.policy.solver.ThresholdPolicy;
import org.composite.policy.solver.TrafficMeter;
import org.osgi.annotation.bundle.Header;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Once a period: reads the counters, asks the chosen policy, and carries out what it decides. */
@Component(immediate = true)
@Header(name = "Composite-Policies", value = "threshold,merge-only")
public final class MpdManager {
  private static final Duration FIRST_BACK_OFF = Duration.ofSeconds(1);
  private static final Duration LONGEST_BACK_OFF = Duration.ofSeconds(60);

  /** An idle pair that the operator has merged would otherwise be split before it could be seen. */
  private static final Duration OPERATORS_GRACE = Duration.ofSeconds(10);

  private final Placement placement;
  private final Threads threads;
  private final TrafficMeter meter = new TrafficMeter();
  private final Map<String, PlacementPolicy> policies =
      Map.of("threshold", ThresholdPolicy.full(), "merge-only", ThresholdPolicy.mergeOnly());

  /** Moves that failed and are still wanted, by their components. */
  private final Map<List<String>, BackOff> failures = new HashMap<>();

  private long generation = -1;
  private long splitsResume;

  private record BackOff(Duration length, long deadline) {}

  @Activate
  public MpdManager(@Reference Placement placement, @Reference Threads threads) {
    this.placement = placement;
    this.threads = threads;
    threads.start("mpd-manager", this::step);
  }

  private void step() throws InterruptedException {
    Snapshot snapshot = placement.snapshot();
    meter.record(snapshot);
    if (generation != snapshot.generation()) {
      generation = snapshot.generation();
      splitsResume = Deadline.after(OPERATORS_GRACE);
    }
    if (policies.get(snapshot.settings().name()) instanceof PlacementPolicy policy) {
      List<Move> moves = policy.decide(snapshot, meter.loads());
      failures.keySet().retainAll(moves.stream().map(Move::components).toList());
      moves.forEach(move -> attempt(snapshot, move));
    }
    threads.sleepUntil(System.nanoTime() + snapshot.settings().periodNanos());
  }

  private void attempt(Snapshot basis, Move move) {
    BackOff last = failures.get(move.components());
    if ((last != null && !Deadline.hasPassed(last.deadline()))
        || (move.kind() == Move.Kind.SPLIT && !Deadline.hasPassed(splitsResume))) {
      return;
    }
    try {
      placement.apply(basis, move);
    } catch (MoveException loggedByTheKernel) {
      Duration length =
          last == null
              ? FIRST_BACK_OFF
              : Collections.min(List.of(last.length().multipliedBy(2), LONGEST_BACK_OFF));
      failures.put(move.components(), new BackOff(length, Deadline.after(length)));
    }
  }
}
