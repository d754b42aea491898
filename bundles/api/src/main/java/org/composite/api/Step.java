package org.composite.api;

import org.osgi.annotation.versioning.ConsumerType;

/** One turn of a thread's loop: wait for work, then do it. */
@ConsumerType
@FunctionalInterface
public interface Step {
  /**
   * Runs once. A move ends its wait as it does that of a {@link Blocking} method, with an {@link
   * InterruptedException} that the step should let pass. Any other exception is logged, and the
   * next step follows after a pause.
   */
  void run() throws Exception;
}
