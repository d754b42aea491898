package org.composite.web.tcp;

import java.io.IOException;
import java.net.BindException;
import java.util.OptionalInt;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.composite.api.Region;
import org.composite.api.Regions;
import org.composite.api.StateInRegions;
import org.composite.api.sched.Scheduling;
import org.composite.api.sync.Events;
import org.composite.api.sync.Locks;
import org.composite.web.api.PacketLayer;
import org.composite.web.api.PointToPoint;
import org.composite.web.api.Ports;
import org.composite.web.api.Transport;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/**
 * TCP by lwIP. Its network thread fetches packets through IP and the vNIC, and turns what they
 * bring into events. Native code anchors it, so it has regions only to come back from a fault.
 */
@Component(immediate = true)
@StateInRegions(keptAfterFault = true)
public final class LwipTransport implements Transport {
  private final Ports ports;
  private final Events events;
  private final SocketTable sockets;
  private final Stack stack;

  /** Events still to trigger. The network thread keeps them if the event manager crashes. */
  private int[] untold;

  @Activate
  public LwipTransport(
      BundleContext context,
      @Reference(target = "(" + PacketLayer.LAYER + "=ip)") PacketLayer ip,
      @Reference Ports ports,
      @Reference Events events,
      @Reference Regions regions,
      @Reference Locks locks,
      @Reference Scheduling scheduling)
      throws IOException {
    this.ports = ports;
    this.events = events;
    sockets = new SocketTable(regions, locks);
    stack = new Stack(ip, PointToPoint.of(context).stack(), SocketTable.CAPACITY, regions, locks);
    untold = stack.run(this::recover);
    scheduling.start("network", this::forwardReadiness);
  }

  /** Listeners listen again. Connections are lost, and their events make their owners find out. */
  private int[] recover() throws IOException {
    for (int listener : sockets.all().filter(sockets::listens).toArray()) {
      open(listener);
    }
    return sockets.eventsOf(sockets.all());
  }

  private void forwardReadiness() throws IOException, InterruptedException {
    if (untold.length > 0) {
      events.trigger(untold);
      untold = new int[0];
    }
    untold = stack.advance(() -> sockets.eventsOf(IntStream.of(Lwip.takeReady())));
  }

  @Override
  public int listen(int port) throws IOException {
    // It is reserved already if this is not the first call.
    ports.reserve(port, MAX_CONNECTIONS);
    return stack.run(
        () -> {
          OptionalInt known =
              sockets.all().filter(id -> sockets.listens(id) && sockets.port(id) == port).findAny();
          return known.isPresent() ? known.getAsInt() : open(sockets.add(port, true));
        });
  }

  private int open(int listener) throws IOException {
    int port = sockets.port(listener);
    if (!Lwip.listen(listener, port)) {
      sockets.remove(listener);
      throw new BindException("lwIP cannot listen on port " + port);
    }
    return listener;
  }

  @Override
  public int accept(int listener) throws IOException {
    return stack.run(
        () -> {
          int port = sockets.port(listener);
          while (Lwip.hasArrival(listener)) {
            if (ports.admit(port)) {
              int socket = sockets.add(port, false);
              if (socket != NONE) {
                Lwip.accept(listener, socket);
                return socket;
              }
              ports.leave(port);
            }
            Lwip.refuse(listener);
          }
          return NONE;
        });
  }

  @Override
  public void watch(int stream, int event) {
    sockets.watch(stream, event);
    events.trigger(event);
  }

  /** lwIP triggers each event as its packet arrives, so none is ever waiting. */
  @Override
  public void poll() {}

  @Override
  public int read(int stream, Region into, long at, int maxBytes) throws IOException {
    return use(stream, socket -> Lwip.read(socket, into.slice(at, maxBytes)));
  }

  @Override
  public int write(int stream, Region from, long at, int length) throws IOException {
    return use(stream, socket -> Lwip.write(socket, from.slice(at, length)));
  }

  @Override
  public void shutdownOutput(int stream) throws IOException {
    use(stream, Lwip::shutdownOutput);
  }

  @Override
  public void close(int stream) throws IOException {
    if (sockets.listens(stream)) {
      return;
    }
    int port = sockets.port(stream);
    use(
        stream,
        socket -> {
          Lwip.close(socket);
          sockets.remove(socket);
          return 0;
        });
    ports.leave(port);
  }

  private int use(int stream, IntUnaryOperator operation) throws IOException {
    int result = stack.run(() -> operation.applyAsInt(sockets.require(stream)));
    if (result == Lwip.BROKEN) {
      throw new IOException("the connection has been reset");
    }
    return result;
  }
}
