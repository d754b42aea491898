package org.composite.kernel.mobility;

/** Ends an analysis: the component may have state, for the reason in the message. */
final class Doubt extends RuntimeException {
  private static final long serialVersionUID = 1;

  Doubt(String reason) {
    super(reason, null, false, false);
  }
}
