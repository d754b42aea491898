package org.composite.api.mpd;

/** A move did not happen. The message says why. */
public final class MoveException extends Exception {
  private static final long serialVersionUID = 1;

  public MoveException(String message) {
    super(message);
  }
}
