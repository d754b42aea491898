package org.composite.web.transport;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.stream.IntStream;
import org.composite.api.Deadline;
import org.composite.api.Io;
import org.composite.api.Region;
import org.composite.api.Regions;
import org.composite.api.StateInRegions;
import org.composite.api.sched.Scheduling;
import org.composite.api.sync.Events;
import org.composite.api.sync.Locks;
import org.composite.api.sync.SlotTable;
import org.composite.web.api.Ports;
import org.composite.web.api.Transport;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** TCP through {@link Io}. Its network thread turns readiness into events. */
@Component(immediate = true)
@StateInRegions(keptAfterFault = true)
public final class SocketTransport implements Transport {
  private static final int HANDLE = 0;
  private static final int PORT = 8;
  private static final int SOCKET_BYTES = 16;

  private static final int MAX_SOCKETS = Io.MAX_LISTENERS + MAX_CONNECTIONS;

  private final Io io;
  private final Ports ports;
  private final Events events;
  private final SlotTable sockets;

  /**
   * For each socket, how many of the poller's reports no read has answered. With none it is known
   * to be empty, which spares a system call. It is apart from the slots, as a report can outlive
   * one.
   */
  private final Region reports;

  @Activate
  public SocketTransport(
      @Reference Io io,
      @Reference Ports ports,
      @Reference Events events,
      @Reference Regions regions,
      @Reference Locks locks,
      @Reference Scheduling scheduling) {
    this.io = io;
    this.ports = ports;
    this.events = events;
    sockets = new SlotTable(regions, locks, "sockets", MAX_SOCKETS, SOCKET_BYTES);
    reports = regions.open("reports", reportsOf(MAX_SOCKETS + 1));
    scheduling.start("network", this::forwardReadiness);
  }

  private void forwardReadiness() throws IOException, InterruptedException {
    if (io.awaitReady(Deadline.NEVER)) {
      poll();
    }
  }

  @Override
  public void poll() throws IOException {
    long[] tokens = io.poll();
    int[] ready = new int[tokens.length];
    for (int i = 0; i < tokens.length; i++) {
      reports.getAndAddInt(reportsOf((int) (tokens[i] >> Integer.SIZE)), 1);
      ready[i] = (int) tokens[i];
    }
    if (ready.length > 0) {
      events.trigger(ready);
    }
  }

  @Override
  public int listen(int port) throws IOException {
    long handle = io.listen(new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), port));
    // It is reserved already if this is not the first call.
    ports.reserve(port, MAX_CONNECTIONS);
    return IntStream.rangeClosed(1, sockets.highest())
        .filter(socket -> sockets.isInUse(socket) && handle(socket) == handle)
        .findAny()
        .orElseGet(() -> remember(sockets.allocate(), handle, port));
  }

  @Override
  public int accept(int listener) throws IOException {
    int port = port(listener);
    for (long handle; (handle = io.accept(handle(listener))) != Io.NONE; ) {
      if (ports.admit(port)) {
        int socket = sockets.allocate();
        if (socket != NONE) {
          return remember(socket, handle, port);
        }
        ports.leave(port);
      }
      io.close(handle);
    }
    return NONE;
  }

  @Override
  public void watch(int stream, int event) throws IOException {
    io.watch(handle(stream), (long) stream << Integer.SIZE | event);
  }

  @Override
  public int read(int stream, Region into, long at, int maxBytes) throws IOException {
    long handle = handle(stream);
    int unanswered = reports.getIntVolatile(reportsOf(stream));
    if (unanswered == 0) {
      return 0;
    }
    int count = io.read(handle, into, at, maxBytes);
    if (count == Io.END_OF_STREAM) {
      return END;
    }
    if (count < maxBytes) {
      reports.getAndAddInt(reportsOf(stream), count == 0 ? -unanswered : -1);
    }
    return count;
  }

  @Override
  public int write(int stream, Region from, long at, int length) throws IOException {
    return io.write(handle(stream), from, at, length);
  }

  @Override
  public void shutdownOutput(int stream) throws IOException {
    io.shutdownOutput(handle(stream));
  }

  @Override
  public void close(int stream) throws IOException {
    long handle = handle(stream);
    ports.leave(port(stream));
    sockets.free(stream);
    io.close(handle);
  }

  private int remember(int socket, long handle, int port) {
    long at = sockets.offset(socket);
    sockets.region().putLong(at + HANDLE, handle);
    sockets.region().putInt(at + PORT, port);
    return socket;
  }

  private static long reportsOf(int socket) {
    return (long) socket * Integer.BYTES;
  }

  private long handle(int socket) {
    return sockets.region().getLong(sockets.offset(socket) + HANDLE);
  }

  private int port(int socket) {
    return sockets.region().getInt(sockets.offset(socket) + PORT);
  }
}
