package org.composite.samples.api;

public class Refusal extends Exception {
  private static final long serialVersionUID = 1;

  public final String code;

  public Refusal(String code, Throwable cause) {
    super("refused " + code, cause);
    this.code = code;
  }
}
