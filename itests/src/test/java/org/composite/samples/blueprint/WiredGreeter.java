package org.composite.samples.blueprint;

import java.util.function.Supplier;

/** A plain bean, which Blueprint creates, gives a reference, and registers. */
public final class WiredGreeter implements Supplier<String> {
  private final Supplier<String> other;

  public WiredGreeter(Supplier<String> other) {
    this.other = other;
  }

  @Override
  public String get() {
    return "wired " + other.get();
  }
}
