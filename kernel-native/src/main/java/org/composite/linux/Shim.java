package org.composite.linux;

import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.nio.file.Path;
import java.util.Locale;

/**
 * The functions of {@code composite.h}, and the only code that uses the linker.
 *
 * <p>They all take words and return one, so a single downcall stub serves them. Linking a stub for
 * each signature would add to the start of every domain.
 */
enum Shim {
  MEMORY_CREATE,
  MEMORY_SIZE,
  MEMORY_MAP,
  MEMORY_UNMAP,
  MEMORY_DISCARD,
  MEMORY_TRIM,
  FUTEX_WAIT,
  FUTEX_WAKE,
  CLOSE,
  DUPLICATE,
  OPEN_DIRECTORY,
  SOCKET_PAIR,
  SEND,
  RECEIVE,
  LISTEN,
  LOCAL_PORT,
  ACCEPT,
  READ,
  WRITE,
  SHUTDOWN,
  POLLER_CREATE,
  POLLER_WATCH,
  POLLER_TAKE,
  POLLER_WAIT,
  ALARM_CREATE,
  ALARM_RING,
  SPAWN,
  PIDFD_OPEN,
  PIDFD_KILL,
  PIDFD_REAP,
  ADOPT,
  KILL_OWN_GROUP,
  CPU_CURRENT,
  CPU_ALLOWED,
  CPU_RESTRICT,
  THREAD_NANOS,
  RESTARTABLE_SWAP,
  DESCRIBE_ERROR;

  static final int EINTR = 4;
  static final int EAGAIN = 11;
  static final int ECONNABORTED = 103;
  static final int ETIMEDOUT = 110;

  private static final int MAX_DESCRIPTION_BYTES = 256;

  @SuppressWarnings("ImmutableEnumChecker") // A symbol is an address with no contents.
  private final MemorySegment symbol =
      Library.SYMBOLS.findOrThrow("cmp_" + name().toLowerCase(Locale.ROOT));

  long call() {
    return call(0, 0, 0, 0, 0);
  }

  long call(long a) {
    return call(a, 0, 0, 0, 0);
  }

  long call(long a, long b) {
    return call(a, b, 0, 0, 0);
  }

  long call(long a, long b, long c) {
    return call(a, b, c, 0, 0);
  }

  long call(long a, long b, long c, long d) {
    return call(a, b, c, d, 0);
  }

  long call(long a, long b, long c, long d, long e) {
    try {
      return (long) Library.DOWNCALL.invokeExact(symbol, a, b, c, d, e);
    } catch (RuntimeException | Error unchecked) {
      throw unchecked;
    } catch (Throwable impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  /** Returns {@code result}, or throws the error that it stands for. */
  static long check(long result, String failedAction) throws IOException {
    if (result < 0) {
      throw new IOException("cannot " + failedAction + ": " + describe(result));
    }
    return result;
  }

  static String describe(long negativeErrno) {
    return MemorySegment.ofAddress(DESCRIBE_ERROR.call(-negativeErrno))
        .reinterpret(MAX_DESCRIPTION_BYTES)
        .getString(0);
  }

  private static final class Library {
    static final SymbolLookup SYMBOLS = SymbolLookup.libraryLookup(path(), Arena.global());
    static final MethodHandle DOWNCALL =
        Linker.nativeLinker()
            .downcallHandle(
                FunctionDescriptor.of(
                    JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG));

    private static Path path() {
      return Path.of(
          requireNonNull(
              System.getProperty("composite.shim"), "-Dcomposite.shim must name libcomposite.so"));
    }
  }
}
