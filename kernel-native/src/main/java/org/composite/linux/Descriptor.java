package org.composite.linux;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;

/** An open file descriptor with one owner. Closing it twice is harmless. */
public final class Descriptor implements AutoCloseable {
  private static final int CLOSED = -1;

  private final AtomicInteger number;

  Descriptor(long number) {
    this.number = new AtomicInteger((int) number);
  }

  static Descriptor of(long result, String failedAction) throws IOException {
    return new Descriptor(Shim.check(result, failedAction));
  }

  /** Opens a directory so that {@link #path} can stand in for a name that is too long. */
  public static Descriptor openDirectory(Path directory) throws IOException {
    try (Arena arena = Arena.ofConfined()) {
      long name = arena.allocateFrom(directory.toString()).address();
      return of(Shim.OPEN_DIRECTORY.call(name), "open " + directory);
    }
  }

  /** A short name for what is open, valid in this process until it is closed. */
  public Path path() {
    return Path.of("/proc/self/fd/" + number());
  }

  public Descriptor duplicate() throws IOException {
    return of(Shim.DUPLICATE.call(number()), "duplicate a descriptor");
  }

  /** Once closed this is no descriptor at all, so the shim answers EBADF. */
  int number() {
    return number.get();
  }

  @Override
  public void close() {
    int open = number.getAndSet(CLOSED);
    if (open != CLOSED) {
      Shim.CLOSE.call(open);
    }
  }
}
