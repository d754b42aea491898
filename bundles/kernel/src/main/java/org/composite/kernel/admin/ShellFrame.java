package org.composite.kernel.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;

/**
 * One message between {@code composite shell} and a running system. The client sends a request, and
 * the system answers with any number of {@code OUT} and {@code ERR}, then {@code DONE} or {@code
 * FAILED}.
 */
public record ShellFrame(Kind kind, String text) {
  public static final int MAX_BYTES = 16 << 20;

  /** A frame's first byte is its kind's letter. */
  public enum Kind {
    EXECUTE('x'),
    COMPLETE('c'),
    STATUS('s'),
    STATUS_JSON('j'),
    STOP('q'),
    CHANGE_FOLDER('w'),
    OUT('o'),
    ERR('e'),
    DONE('d'),
    FAILED('f');

    private final char letter;

    Kind(char letter) {
      this.letter = letter;
    }
  }

  public static ShellFrame read(ReadableByteChannel channel) throws IOException {
    ByteBuffer header = fill(channel, 1 + Integer.BYTES);
    byte letter = header.get();
    int length = header.getInt();
    for (Kind kind : Kind.values()) {
      if (kind.letter == letter && length >= 0 && length <= MAX_BYTES) {
        return new ShellFrame(kind, UTF_8.decode(fill(channel, length)).toString());
      }
    }
    throw new IOException("malformed shell message");
  }

  public void write(WritableByteChannel channel) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    ByteBuffer frame =
        ByteBuffer.allocate(1 + Integer.BYTES + bytes.length)
            .put((byte) kind.letter)
            .putInt(bytes.length)
            .put(bytes)
            .flip();
    synchronized (channel) {
      while (frame.hasRemaining()) {
        channel.write(frame);
      }
    }
  }

  private static ByteBuffer fill(ReadableByteChannel channel, int length) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    while (bytes.hasRemaining()) {
      if (channel.read(bytes) < 0) {
        throw new EOFException("the connection closed");
      }
    }
    return bytes.flip();
  }
}
