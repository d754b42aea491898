package org.composite.contract.api;

/** A service that is registered under a class. */
public abstract class Meter {
  public abstract int next();

  public String describe() {
    return "reading " + next();
  }
}
