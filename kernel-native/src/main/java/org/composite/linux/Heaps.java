package org.composite.linux;

/** This process's two heaps: Java's and C's. */
public final class Heaps {
  /** The serial collector returns none of its spare room at first, and all at the fourth go. */
  private static final int COLLECTIONS_TO_SHRINK = 4;

  /** It keeps this much free in any case: {@code MaxHeapFreeRatio}. */
  private static final double KEPT_FREE = 0.7;

  private Heaps() {}

  /** Returns their free pages to Linux. It pauses every thread for a full collection. */
  public static void shrink() {
    Runtime runtime = Runtime.getRuntime();
    int collections = 0;
    do {
      System.gc();
    } while (++collections < COLLECTIONS_TO_SHRINK
        && runtime.freeMemory() > KEPT_FREE * runtime.totalMemory());
    Shim.MEMORY_TRIM.call();
  }
}
