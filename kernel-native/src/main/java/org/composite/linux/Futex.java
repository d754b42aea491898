package org.composite.linux;

import java.lang.foreign.MemorySegment;
import java.util.Objects;

/** Sleeping on a 32-bit word that other processes may map. */
public final class Futex {
  /** A time-out that never passes. */
  public static final long FOREVER = -1;

  private Futex() {}

  /**
   * Sleeps if the word holds {@code expected}, until woken or timed out. It may also return for no
   * reason, ignores {@link Thread#interrupt}, and pins the carrier of a virtual thread.
   */
  public static void await(MemorySegment memory, long offset, int expected, long timeoutNanos) {
    long result = Shim.FUTEX_WAIT.call(address(memory, offset), expected, timeoutNanos);
    if (result < 0
        && result != -Shim.EAGAIN
        && result != -Shim.EINTR
        && result != -Shim.ETIMEDOUT) {
      throw new IllegalStateException("cannot wait on a futex: " + Shim.describe(result));
    }
  }

  /** Wakes up to {@code count} sleepers, and returns how many there were. */
  public static int wake(MemorySegment memory, long offset, int count) {
    return (int) Math.max(0, Shim.FUTEX_WAKE.call(address(memory, offset), count));
  }

  private static long address(MemorySegment memory, long offset) {
    return memory.address() + Objects.checkFromIndexSize(offset, Integer.BYTES, memory.byteSize());
  }
}
