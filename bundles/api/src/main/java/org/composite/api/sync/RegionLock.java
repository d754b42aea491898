package org.composite.api.sync;

import org.composite.api.Region;

/**
 * A mutex that lives in a region, so it excludes the threads of every instance of a component. It
 * calls {@link Locks} only under contention. It is not reentrant.
 */
public final class RegionLock {
  /** The room that a lock takes. Zeros are an open lock. */
  public static final int BYTES = 8;

  private static final int OPEN = 0;
  private static final int HELD = 1;
  private static final int CONTENDED = 2;

  private final Region region;
  private final long state;
  private final Locks locks;
  private final int id;

  public RegionLock(Region region, long offset, Locks locks) {
    this.region = region;
    this.state = offset;
    this.locks = locks;
    long idOffset = offset + Integer.BYTES;
    if (region.getIntVolatile(idOffset) == 0) {
      region.compareAndSetInt(idOffset, 0, locks.create());
    }
    this.id = region.getIntVolatile(idOffset);
  }

  public void lock() {
    if (!region.compareAndSetInt(state, OPEN, HELD)) {
      while (region.getAndSetInt(state, CONTENDED) != OPEN) {
        locks.park(id);
      }
    }
  }

  public void unlock() {
    if (region.getAndSetInt(state, OPEN) == CONTENDED) {
      locks.wake(id);
    }
  }
}
