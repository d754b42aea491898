package org.composite.wire.channel;

/** Generated for each service type: reads a call's arguments, makes it, and writes its result. */
public interface Skeleton {
  void invoke(Object service, int method, Seat seat) throws Throwable;
}
