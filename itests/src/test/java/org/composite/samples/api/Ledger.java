package org.composite.samples.api;

/** Provided by an anchored component. */
public interface Ledger {
  void record(long number);

  void passGate();

  boolean holdsMonitor();
}
