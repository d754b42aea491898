package org.composite.web.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.composite.api.Region;
import org.composite.web.api.Content;
import org.composite.web.api.ContentLookup;
import org.composite.web.api.Streams;
import org.jspecify.annotations.Nullable;

/** A view of one stream's slot. It parses a request only when the last response has been read. */
record HttpStream(ContentLookup content, Region region, long at) {
  private static final int BODY_TO_SKIP = 0;
  private static final int SENT = 8;
  private static final int LENGTH = 16;
  private static final int VERSION = 24;
  private static final int BUFFERED = 32;
  private static final int CLOSING = 36;
  private static final int PATH_LENGTH = 40;
  private static final int INPUT = 44;
  private static final int PATH = INPUT + RequestParser.MAX_HEAD_BYTES;

  static final int BYTES = PATH + RequestParser.MAX_LINE_BYTES;

  /** Leaves room for a response's head in the same chunk. */
  private static final int FIRST_BODY_BYTES = Streams.MAX_CHUNK_BYTES - 1024;

  private static final byte[] NOTHING = {};

  void reset() {
    region.putBytes(at, new byte[INPUT], 0, INPUT);
  }

  /** Returns how many of the bytes fit. */
  int take(byte[] bytes) {
    int skipped = skipBody(bytes.length);
    int buffered = region.getInt(at + BUFFERED);
    int count = Math.min(bytes.length - skipped, RequestParser.MAX_HEAD_BYTES - buffered);
    region.putBytes(at + INPUT + buffered, bytes, skipped, count);
    region.putInt(at + BUFFERED, buffered + count);
    return skipped + count;
  }

  byte @Nullable [] nextOutput() {
    if (region.getLong(at + SENT) < region.getLong(at + LENGTH)) {
      return moreOfBody();
    }
    if (region.getInt(at + CLOSING) != 0) {
      return null;
    }
    byte[] input = region.getBytes(at + INPUT, region.getInt(at + BUFFERED));
    try {
      if (!(RequestParser.parse(input) instanceof HttpRequest request)) {
        return NOTHING;
      }
      region.putLong(at + BODY_TO_SKIP, request.bodyBytes());
      int used = request.headBytes() + skipBody(input.length - request.headBytes());
      region.putBytes(at + INPUT, input, used, input.length - used);
      region.putInt(at + BUFFERED, input.length - used);
      region.putInt(at + CLOSING, request.keepAlive() ? 0 : 1);
      return respondTo(request);
    } catch (Rejection rejection) {
      // Where the next request begins can no longer be known.
      region.putInt(at + CLOSING, 1);
      return Responses.rejection(rejection);
    }
  }

  private byte[] respondTo(HttpRequest request) {
    if (!request.isHead() && !request.method().equals("GET")) {
      return Responses.error(request, HttpStatus.METHOD_NOT_ALLOWED, "Allow: GET, HEAD\r\n");
    }
    Content found;
    try {
      found = content.find(request.path(), request.isHead() ? 0 : FIRST_BODY_BYTES);
    } catch (RuntimeException e) {
      System.err.println("cannot find content: " + e);
      return Responses.error(request, HttpStatus.INTERNAL_SERVER_ERROR, "");
    }
    return switch (found.outcome()) {
      case FOUND -> begin(request, found);
      case IS_FOLDER ->
          Responses.error(
              request, HttpStatus.MOVED_PERMANENTLY, "Location: " + request.asFolder() + "\r\n");
      case FORBIDDEN -> Responses.error(request, HttpStatus.FORBIDDEN, "");
      case NOT_FOUND -> Responses.error(request, HttpStatus.NOT_FOUND, "");
    };
  }

  private byte[] begin(HttpRequest request, Content found) {
    if (!request.isHead() && found.start().length < found.length()) {
      byte[] path = request.path().getBytes(UTF_8);
      region.putBytes(at + PATH, path, 0, path.length);
      region.putInt(at + PATH_LENGTH, path.length);
      region.putLong(at + SENT, found.start().length);
      region.putLong(at + LENGTH, found.length());
      region.putLong(at + VERSION, found.version());
    }
    return Responses.ok(request, found);
  }

  /** If the body has changed, the stream ends short: the only way left to tell the client. */
  private byte @Nullable [] moreOfBody() {
    String path = new String(region.getBytes(at + PATH, region.getInt(at + PATH_LENGTH)), UTF_8);
    long sent = region.getLong(at + SENT);
    byte[] bytes =
        content.read(
            path,
            region.getLong(at + VERSION),
            sent,
            (int) Math.min(Streams.MAX_CHUNK_BYTES, region.getLong(at + LENGTH) - sent));
    if (bytes == null || bytes.length == 0) {
      return null;
    }
    region.putLong(at + SENT, sent + bytes.length);
    return bytes;
  }

  /**
   * Returns how many of the next {@code available} bytes are a request's body, which is ignored.
   */
  private int skipBody(int available) {
    long left = region.getLong(at + BODY_TO_SKIP);
    int skipped = (int) Math.min(left, available);
    region.putLong(at + BODY_TO_SKIP, left - skipped);
    return skipped;
  }
}
