package org.composite.samples.api;

/** Provided by a stateless component. */
public interface Relay {
  long pid();

  void say(String line);

  /** Records the number in the {@link Ledger}, and returns it. */
  long pass(long number);

  /** Waits at the ledger's gate, and then returns the pid of the process that it ran in. */
  long pidAfterGate();

  Order reprice(Order order, double factor);

  void fill(int[] squares);

  void refuse(String code) throws Refusal;

  /** Calls back into the ledger, and returns what that says of its thread. */
  boolean ledgerSeesItsOwnThread();
}
