package org.composite.api.sync;

import org.composite.api.Blocking;
import org.composite.api.Deadline;
import org.osgi.annotation.versioning.ProviderType;

/** Time-outs and periodic wake-ups. Thread-safe. */
@ProviderType
public interface TimedBlock {
  /** Returns once the {@link Deadline} has passed. */
  @Blocking
  void blockUntil(long deadline) throws InterruptedException;

  /** Returns at the next multiple of the period, so that a loop around it does not drift. */
  @Blocking
  void awaitPeriod(long periodNanos) throws InterruptedException;
}
