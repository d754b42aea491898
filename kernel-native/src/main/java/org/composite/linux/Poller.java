package org.composite.linux;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/**
 * An edge-triggered epoll set. A watch lasts until its socket is closed in every process, so it
 * follows a socket that is passed on.
 */
public final class Poller {
  public static final int MAX_EVENTS = 256;

  private static final ThreadLocal<MemorySegment> TOKENS =
      ThreadLocal.withInitial(() -> Arena.ofAuto().allocate(JAVA_LONG, MAX_EVENTS));

  private Poller() {}

  public static Descriptor create() throws IOException {
    return Descriptor.of(Shim.POLLER_CREATE.call(), "create a poller");
  }

  public static void watch(Descriptor poller, Descriptor socket, long token) throws IOException {
    Shim.check(Shim.POLLER_WATCH.call(poller.number(), socket.number(), token), "watch a socket");
  }

  /** An alarm ends one {@link #await}, even one that has yet to begin. */
  public static Descriptor createAlarm() throws IOException {
    return Descriptor.of(Shim.ALARM_CREATE.call(), "create an alarm");
  }

  public static void ring(Descriptor alarm) {
    Shim.ALARM_RING.call(alarm.number());
  }

  /** Returns the tokens of the sockets that became ready: none after a time-out or the alarm. */
  public static long[] await(Descriptor poller, Descriptor alarm, long timeoutNanos)
      throws IOException {
    MemorySegment tokens = TOKENS.get();
    long result =
        Shim.POLLER_WAIT.call(
            poller.number(), alarm.number(), tokens.address(), MAX_EVENTS, timeoutNanos);
    long[] ready = new long[(int) Shim.check(result, "poll")];
    MemorySegment.copy(tokens, JAVA_LONG, 0, ready, 0, ready.length);
    return ready;
  }
}
