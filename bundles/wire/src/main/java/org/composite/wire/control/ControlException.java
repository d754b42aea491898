package org.composite.wire.control;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletionException;

/** The other side refused a message, did not answer in time, or is gone. */
public final class ControlException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public ControlException(String message) {
    super(message);
  }

  /** A line for an operator: our own messages as they are, any other error with its class. */
  public static String describe(Throwable failure) {
    Throwable cause = failure.getCause();
    if (cause != null
        && (failure instanceof CompletionException || failure instanceof UncheckedIOException)) {
      return describe(cause);
    }
    boolean ours = failure instanceof ControlException || failure.getClass() == IOException.class;
    return ours ? String.valueOf(failure.getMessage()) : failure.toString();
  }
}
