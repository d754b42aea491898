package org.composite.samples.api;

import org.composite.api.Blocking;

/** Provided by a component that keeps its state in a region. */
public interface Tally {
  long increment();

  long ticks();

  @Blocking
  long pidOnceAtLeast(int count) throws InterruptedException;
}
