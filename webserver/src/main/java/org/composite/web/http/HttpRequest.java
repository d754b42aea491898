package org.composite.web.http;

/**
 * The head of a request.
 *
 * @param target the path and query as they were sent
 * @param path decoded, and free of dot segments
 */
record HttpRequest(
    String method,
    String target,
    String path,
    boolean http11,
    boolean keepAlive,
    int headBytes,
    long bodyBytes) {
  boolean isHead() {
    return method.equals("HEAD");
  }

  /** The target with a slash after its path. Two at its start would name another host. */
  String asFolder() {
    return target.replaceFirst("^[/\\\\]+", "/").replaceFirst("\\?|$", "/$0");
  }
}
