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

  private static final int MAX_TOKENS = 2 * MAX_EVENTS;

  private static final ThreadLocal<MemorySegment> TOKENS =
      ThreadLocal.withInitial(() -> Arena.ofAuto().allocate(JAVA_LONG, MAX_TOKENS));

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

  /** Returns whether there are tokens to {@link #take}: false after a time-out or the alarm. */
  public static boolean await(Descriptor poller, Descriptor alarm, long timeoutNanos)
      throws IOException {
    return Shim.check(Shim.POLLER_WAIT.call(poller.number(), alarm.number(), timeoutNanos), "poll")
        != 0;
  }

  /** Returns the tokens of the sockets that have become ready, twice if the peer has finished. */
  public static long[] take(Descriptor poller) throws IOException {
    MemorySegment tokens = TOKENS.get();
    long result = Shim.POLLER_TAKE.call(poller.number(), tokens.address(), MAX_TOKENS);
    long[] ready = new long[(int) Shim.check(result, "poll")];
    MemorySegment.copy(tokens, JAVA_LONG, 0, ready, 0, ready.length);
    return ready;
  }
}
