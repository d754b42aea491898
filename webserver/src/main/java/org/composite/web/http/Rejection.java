package org.composite.web.http;

/** A request that cannot be understood. Its message is ours alone, so it is safe to send back. */
final class Rejection extends Exception {
  private static final long serialVersionUID = 1;

  final HttpStatus status;

  Rejection(HttpStatus status, String reason) {
    super(reason, null, false, false);
    this.status = status;
  }

  static Rejection bad(String reason) {
    return new Rejection(HttpStatus.BAD_REQUEST, reason);
  }
}
