package org.composite.web.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Parses the head of one request. It keeps nothing between tries, so a stream may be cut anywhere.
 */
final class RequestParser {
  static final int MAX_LINE_BYTES = 8 << 10;
  static final int MAX_HEAD_BYTES = 16 << 10;

  private static final String TOKEN_SYMBOLS = "!#$%&'*+-.^_`|~";
  private static final int MAX_LENGTH_DIGITS = 18;

  private int hosts;
  private long bodyBytes = -1;
  private boolean close;
  private boolean keepAlive;
  private boolean expectsContinue;

  private RequestParser() {}

  /** Returns null if the head is not complete yet. */
  static @Nullable HttpRequest parse(byte[] input) throws Rejection {
    List<String> lines = new ArrayList<>();
    int start = 0;
    for (int i = 0; i < input.length; i++) {
      if (lines.isEmpty() && i - start > MAX_LINE_BYTES) {
        throw new Rejection(
            HttpStatus.URI_TOO_LONG, "the request line is over " + MAX_LINE_BYTES + " bytes");
      }
      if (input[i] == '\n') {
        int length = i - start - (i > start && input[i - 1] == '\r' ? 1 : 0);
        if (length > 0) {
          lines.add(new String(input, start, length, ISO_8859_1));
        } else if (!lines.isEmpty()) {
          return new RequestParser().request(lines, i + 1);
        }
        start = i + 1;
      }
    }
    if (input.length >= MAX_HEAD_BYTES) {
      throw new Rejection(
          HttpStatus.HEAD_TOO_LARGE, "the head is over " + MAX_HEAD_BYTES + " bytes");
    }
    return null;
  }

  private HttpRequest request(List<String> lines, int headBytes) throws Rejection {
    String[] parts = lines.getFirst().split(" ", -1);
    if (parts.length != 3 || !isToken(parts[0])) {
      throw Rejection.bad("malformed request line");
    }
    boolean http11 = isHttp11(parts[2]);
    for (String line : lines.subList(1, lines.size())) {
      field(line);
    }
    if (hosts > 1 || (http11 && hosts == 0)) {
      throw Rejection.bad("a request needs one Host");
    }
    // After an early answer, nobody can tell whether a body that waited for 100 will still come.
    boolean persistent = !close && (http11 || keepAlive) && !(expectsContinue && bodyBytes > 0);
    String target = RequestTarget.originForm(parts[1]);
    return new HttpRequest(
        parts[0],
        target,
        RequestTarget.path(target),
        http11,
        persistent,
        headBytes,
        Math.max(0, bodyBytes));
  }

  private static boolean isHttp11(String version) throws Rejection {
    if (version.length() != "HTTP/1.1".length()
        || !version.startsWith("HTTP/")
        || version.charAt(6) != '.'
        || !isDigit(version.charAt(5))
        || !isDigit(version.charAt(7))) {
      throw Rejection.bad("malformed version");
    }
    if (version.charAt(5) != '1') {
      throw new Rejection(
          HttpStatus.VERSION_NOT_SUPPORTED, "only HTTP/1.0 and HTTP/1.1 are served");
    }
    return version.charAt(7) != '0';
  }

  private void field(String line) throws Rejection {
    int colon = line.indexOf(':');
    if (colon < 0
        || !isToken(line.substring(0, colon))
        || line.indexOf('\r') >= 0
        || line.indexOf('\0') >= 0) {
      throw Rejection.bad("malformed header field");
    }
    String value = line.substring(colon + 1).trim();
    switch (line.substring(0, colon).toLowerCase(Locale.ROOT)) {
      case "host" -> hosts++;
      case "content-length" -> contentLength(value);
      case "transfer-encoding" ->
          throw new Rejection(
              HttpStatus.NOT_IMPLEMENTED,
              "a request body needs a Content-Length, and no Transfer-Encoding");
      case "expect" -> expectsContinue = true;
      case "connection" -> {
        for (String option : value.split(",", -1)) {
          close |= option.trim().equalsIgnoreCase("close");
          keepAlive |= option.trim().equalsIgnoreCase("keep-alive");
        }
      }
      default -> {}
    }
  }

  private void contentLength(String value) throws Rejection {
    if (value.isEmpty()
        || value.length() > MAX_LENGTH_DIGITS
        || !value.chars().allMatch(RequestParser::isDigit)
        || (bodyBytes >= 0 && bodyBytes != Long.parseLong(value))) {
      throw Rejection.bad("malformed or conflicting Content-Length");
    }
    bodyBytes = Long.parseLong(value);
  }

  private static boolean isToken(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c > 127 || !(Character.isLetterOrDigit(c) || TOKEN_SYMBOLS.indexOf(c) >= 0)) {
        return false;
      }
    }
    return !text.isEmpty();
  }

  private static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }
}
