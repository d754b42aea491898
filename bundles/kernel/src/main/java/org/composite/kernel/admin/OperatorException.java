package org.composite.kernel.admin;

/** What the operator asked for cannot be done. The message is one line that names the cause. */
public final class OperatorException extends Exception {
  private static final long serialVersionUID = 1;

  public OperatorException(String message) {
    super(message);
  }
}
