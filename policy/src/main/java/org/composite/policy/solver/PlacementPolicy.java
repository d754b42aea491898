package org.composite.policy.solver;

import java.util.List;
import org.composite.api.mpd.Move;
import org.composite.api.mpd.Snapshot;

/** Decides, from where components are and how they call each other, which should move. */
public interface PlacementPolicy {
  /** Returns moves to make in order: none if the placement should stay. */
  List<Move> decide(Snapshot snapshot, List<Load> loads);
}
