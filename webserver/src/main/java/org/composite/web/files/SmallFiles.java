package org.composite.web.files;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Objects;
import java.util.SequencedMap;
import java.util.concurrent.TimeUnit;
import org.composite.api.Deadline;
import org.composite.web.api.Content;
import org.composite.web.api.Streams;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of the small files that were last asked for. Each costs a request one system call,
 * which shows that it has not changed. Thread-safe.
 */
final class SmallFiles {
  private static final int MAX_FILES = 256;

  /** A longer one is read in several calls, and must be checked before each. */
  private static final int MAX_BYTES = Streams.MAX_CHUNK_BYTES / 2;

  /** After this it is read again, as its version shows neither permissions nor links. */
  private static final Duration TRUSTED_FOR = Duration.ofMillis(200);

  /** A younger file could change again within one tick of its file system's clock, unnoticed. */
  private static final Duration SETTLED_AFTER = Duration.ofSeconds(3);

  private record Kept(Path name, ByteBuffer bytes, Content content, long deadline) {}

  private final SequencedMap<String, Kept> files =
      new LinkedHashMap<>(16, 0.75f, /* accessOrder= */ true);

  static long versionOf(BasicFileAttributes attributes) {
    long modified = attributes.lastModifiedTime().to(TimeUnit.NANOSECONDS);
    return 31 * (31 * modified + attributes.size()) + Objects.hashCode(attributes.fileKey());
  }

  static long versionAt(Path file) throws IOException {
    return versionOf(Files.readAttributes(file, BasicFileAttributes.class));
  }

  /** Returns null unless the path still leads to the very file that is kept. */
  synchronized @Nullable Content describe(String path) throws IOException {
    return files.get(path) instanceof Kept file
            && !Deadline.hasPassed(file.deadline())
            && versionAt(file.name()) == file.content().version()
        ? file.content()
        : null;
  }

  /**
   * It opens even a file that it does not keep, so that one that may not be read is refused in
   * time.
   */
  synchronized void offer(String path, Path name, Path real, Content content) throws IOException {
    files.remove(path);
    try (InputStream in = Files.newInputStream(real)) {
      long settled = Instant.now().minus(SETTLED_AFTER).getEpochSecond();
      if (content.length() > MAX_BYTES || content.modifiedSeconds() > settled) {
        return;
      }
      ByteBuffer bytes = ByteBuffer.wrap(in.readNBytes((int) content.length()));
      if (versionAt(real) == content.version()) {
        files.put(path, new Kept(name, bytes, content, Deadline.after(TRUSTED_FOR)));
      }
    }
    if (files.size() > MAX_FILES) {
      files.pollFirstEntry();
    }
  }

  /** Returns false if that version is not kept. */
  synchronized boolean read(String path, long version, long offset, ByteBuffer into) {
    if (files.get(path) instanceof Kept file && file.content().version() == version) {
      int start = (int) Math.min(offset, file.bytes().limit());
      into.put(file.bytes().slice(start, Math.min(into.remaining(), file.bytes().limit() - start)));
      return true;
    }
    return false;
  }
}
