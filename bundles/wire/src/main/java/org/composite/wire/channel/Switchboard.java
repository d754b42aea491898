package org.composite.wire.channel;

import java.io.IOException;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.composite.linux.Descriptor;
import org.composite.linux.SharedMemory;
import org.composite.wire.control.Link;
import org.composite.wire.control.Order;
import org.composite.wire.thread.Tenancy;
import org.jspecify.annotations.Nullable;

/** All of one domain's channels, in and out, and what may be called through them. */
public final class Switchboard {
  private final Link kernel;
  private final int domain;
  private final Map<Integer, Peer> peers = new ConcurrentHashMap<>();
  private final Map<Long, Seat> seats = new ConcurrentHashMap<>();
  private final Map<Integer, Export> exports = new ConcurrentHashMap<>();

  public Switchboard(Link kernel, int domain) {
    this.kernel = kernel;
    this.domain = domain;
  }

  public int domain() {
    return domain;
  }

  public Peer peer(int other) {
    return peers.computeIfAbsent(other, unused -> new Peer(kernel, domain, other));
  }

  public @Nullable Export export(int edge) {
    return exports.get(edge);
  }

  public void addExport(int edge, Export export) {
    exports.put(edge, export);
  }

  public void removeExport(int edge, Tenancy instance) {
    exports.computeIfPresent(
        edge, (unused, export) -> export.instance() == instance ? null : export);
  }

  public void serve(Order.Serve order) throws IOException {
    try (Descriptor memory = order.memory()) {
      Seat seat = new Seat(this, order.caller(), SharedMemory.map(memory));
      seats.put(order.channel(), seat);
      seat.start();
    }
  }

  public void nudge(Order.Nudge order) {
    if (seats.get(order.channel()) instanceof Seat seat && seat.caller() == order.caller()) {
      seat.deliverSignals();
    }
  }

  /** Fails the calls that wait for a domain, and dismisses the threads that served it. */
  public void ended(Order.Ended order) {
    if (peers.remove(order.domain()) instanceof Peer peer) {
      peer.end(order.cause());
    }
    for (Iterator<Seat> all = seats.values().iterator(); all.hasNext(); ) {
      Seat seat = all.next();
      if (seat.caller() == order.domain()) {
        all.remove();
        seat.close();
      }
    }
  }

  @Nullable Call callOf(long logicalThread) {
    for (Peer peer : peers.values()) {
      if (peer.callOf(logicalThread) instanceof Call call) {
        return call;
      }
    }
    return null;
  }
}
