package org.composite.api;

import java.time.Duration;

/** Deadlines are values of {@link System#nanoTime}, which all domains on a machine share. */
public final class Deadline {
  /** A deadline that never passes. */
  public static final long NEVER = Long.MAX_VALUE;

  private Deadline() {}

  public static long after(Duration delay) {
    return System.nanoTime() + delay.toNanos();
  }

  public static boolean hasPassed(long deadline) {
    return deadline != NEVER && System.nanoTime() - deadline >= 0;
  }
}
