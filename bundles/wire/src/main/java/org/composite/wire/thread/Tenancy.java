package org.composite.wire.thread;

import java.util.concurrent.atomic.AtomicInteger;

/** One instance of a component in this domain: the calls that entered it, and whether it leaves. */
public final class Tenancy {
  private final long component;
  private final AtomicInteger entered = new AtomicInteger();
  private volatile boolean leaving;

  public Tenancy(long component) {
    this.component = component;
  }

  public long component() {
    return component;
  }

  /** Admits a call unless the instance is leaving. Direct calls do not pay for this. */
  public boolean enter() {
    // Counted before the check, so that whoever sets the flag and then reads zero has missed
    // nobody.
    entered.incrementAndGet();
    if (leaving) {
      exit();
      return false;
    }
    return true;
  }

  public void exit() {
    entered.decrementAndGet();
  }

  public boolean isEntered() {
    return entered.get() > 0;
  }

  public boolean isLeaving() {
    return leaving;
  }

  /** Refuses new calls, and recalls the blocking ones. */
  public void leave() {
    leaving = true;
    Strand.wakeRecalled();
  }

  public void stay() {
    leaving = false;
  }
}
