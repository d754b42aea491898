package org.composite.api.sync;

import org.composite.api.Region;
import org.composite.api.Regions;

/**
 * A bounded table of fixed-size records in a region of its own: what a movable component uses in
 * place of a map of objects. Slots are numbered from 1. Allocating and freeing are thread-safe; the
 * contents of a slot are its owner's to guard, and are not cleared between owners.
 */
public final class SlotTable {
  /** What {@link #allocate} returns when the table is full. */
  public static final int NONE = 0;

  // | lock | first free | highest used | a link for each slot ... | slots ... |
  private static final long FIRST_FREE = RegionLock.BYTES;
  private static final long HIGHEST = FIRST_FREE + Integer.BYTES;
  private static final long LINKS = HIGHEST + Integer.BYTES;
  private static final int IN_USE = -1;

  private final String name;
  private final int capacity;
  private final long slotBytes;
  private final long slots;
  private final Region region;
  private final RegionLock lock;

  public SlotTable(Regions regions, Locks locks, String name, int capacity, int slotBytes) {
    this.name = name;
    this.capacity = capacity;
    this.slotBytes = aligned(slotBytes);
    this.slots = aligned(link(capacity + 1));
    this.region = regions.open(name, slots + capacity * this.slotBytes);
    this.lock = new RegionLock(region, 0, locks);
  }

  public Region region() {
    return region;
  }

  /**
   * Returns a free slot, or {@link #NONE}. The last one freed comes first, as its pages are warm.
   */
  public int allocate() {
    lock.lock();
    try {
      int slot = region.getInt(FIRST_FREE);
      if (slot != NONE) {
        region.putInt(FIRST_FREE, region.getInt(link(slot)));
      } else if (highest() < capacity) {
        slot = region.getAndAddInt(HIGHEST, 1) + 1;
      } else {
        return NONE;
      }
      region.putInt(link(slot), IN_USE);
      return slot;
    } finally {
      lock.unlock();
    }
  }

  public void free(int slot) {
    lock.lock();
    try {
      requireInUse(slot);
      region.putInt(link(slot), region.getInt(FIRST_FREE));
      region.putInt(FIRST_FREE, slot);
    } finally {
      lock.unlock();
    }
  }

  public boolean isInUse(int slot) {
    return slot > 0 && slot <= capacity && region.getIntVolatile(link(slot)) == IN_USE;
  }

  /** No slot above this one has ever been in use. */
  public int highest() {
    return region.getIntVolatile(HIGHEST);
  }

  /**
   * Where a slot begins in {@link #region}, aligned for a {@code long}.
   *
   * @throws IllegalArgumentException if the slot is not in use
   */
  public long offset(int slot) {
    requireInUse(slot);
    return slots + (slot - 1) * slotBytes;
  }

  private void requireInUse(int slot) {
    if (!isInUse(slot)) {
      throw new IllegalArgumentException(name + " has no entry " + slot);
    }
  }

  private static long link(int slot) {
    return LINKS + (slot - 1L) * Integer.BYTES;
  }

  private static long aligned(long bytes) {
    return (bytes + Long.BYTES - 1) & -Long.BYTES;
  }
}
