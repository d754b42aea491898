package org.composite.web.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.composite.api.Region;
import org.composite.web.api.Transport;

/** A transport whose streams are {@link Client}s, numbered from 1. */
final class MemoryTransport implements Transport {
  private static final int LISTENER = Integer.MAX_VALUE;

  private final IntConsumer wakeServer;
  private final List<Client> clients = new ArrayList<>();
  private int accepted;
  private int arrivalEvent;

  MemoryTransport(IntConsumer wakeServer) {
    this.wakeServer = wakeServer;
  }

  Client connect() {
    clients.add(new Client(wakeServer));
    wakeServer.accept(arrivalEvent);
    return clients.getLast();
  }

  @Override
  public int listen(int port) {
    return LISTENER;
  }

  @Override
  public int accept(int listener) {
    return accepted < clients.size() ? ++accepted : NONE;
  }

  @Override
  public void watch(int stream, int event) {
    if (stream == LISTENER) {
      arrivalEvent = event;
    } else {
      clients.get(stream - 1).event = event;
    }
  }

  @Override
  public int read(int stream, Region into, long at, int maxBytes) {
    return clients.get(stream - 1).read(into.slice(at, maxBytes));
  }

  @Override
  public int write(int stream, Region from, long at, int length) {
    return clients.get(stream - 1).write(from.getBytes(at, length));
  }

  @Override
  public void poll() {}

  @Override
  public void shutdownOutput(int stream) {
    clients.get(stream - 1).shutDown = true;
  }

  @Override
  public void close(int stream) {
    clients.get(stream - 1).closed = true;
  }
}
