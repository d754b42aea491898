package org.composite.web.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Locale;
import org.composite.web.api.Content;

/** Writes the first chunk of each kind of response. */
final class Responses {
  private static final String TEXT = "text/plain; charset=utf-8";
  private static final DateTimeFormatter HTTP_DATE =
      DateTimeFormatter.ofPattern("EEE, dd MMM uuuu HH:mm:ss 'GMT'", Locale.US)
          .withZone(ZoneOffset.UTC);

  private record Stamp(long second, String text) {}

  /** Only a cache, so a move may lose it. */
  private static volatile Stamp lastStamp = new Stamp(0, "");

  private Responses() {}

  static byte[] ok(HttpRequest request, Content content) {
    return response(
        HttpStatus.OK,
        persistence(request),
        content.mediaType(),
        content.length(),
        content.start());
  }

  static byte[] error(HttpRequest request, HttpStatus status, String moreFields) {
    byte[] body = (status.line + "\n").getBytes(UTF_8);
    return response(
        status,
        persistence(request) + moreFields,
        TEXT,
        body.length,
        request.isHead() ? new byte[0] : body);
  }

  static byte[] rejection(Rejection rejection) {
    byte[] body = (rejection.status.line + ": " + rejection.getMessage() + "\n").getBytes(UTF_8);
    return response(rejection.status, "Connection: close\r\n", TEXT, body.length, body);
  }

  private static String persistence(HttpRequest request) {
    return !request.keepAlive()
        ? "Connection: close\r\n"
        : request.http11() ? "" : "Connection: keep-alive\r\n";
  }

  private static byte[] response(
      HttpStatus status, String moreFields, String mediaType, long length, byte[] body) {
    byte[] head =
        ("HTTP/1.1 "
                + status.line
                + "\r\nDate: "
                + date()
                + "\r\nContent-Type: "
                + mediaType
                + "\r\nContent-Length: "
                + length
                + "\r\n"
                + moreFields
                + "\r\n")
            .getBytes(ISO_8859_1);
    byte[] response = Arrays.copyOf(head, head.length + body.length);
    System.arraycopy(body, 0, response, head.length, body.length);
    return response;
  }

  private static String date() {
    long second = System.currentTimeMillis() / 1000;
    Stamp stamp = lastStamp;
    if (stamp.second() != second) {
      stamp = new Stamp(second, HTTP_DATE.format(Instant.ofEpochSecond(second)));
      lastStamp = stamp;
    }
    return stamp.text();
  }
}
