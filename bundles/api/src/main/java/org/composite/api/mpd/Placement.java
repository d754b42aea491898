package org.composite.api.mpd;

import org.osgi.annotation.versioning.ProviderType;

/** The privileged service that moves components. Only the MPD manager is given it. Thread-safe. */
@ProviderType
public interface Placement {
  Snapshot snapshot();

  /**
   * Carries out a move that was decided on {@code basis}, and returns when it is done.
   *
   * @throws MoveException if the move is illegal or failed, or if the operator has changed the
   *     placement or the policy since {@code basis}. The components are then where they were.
   */
  void apply(Snapshot basis, Move move) throws MoveException;
}
