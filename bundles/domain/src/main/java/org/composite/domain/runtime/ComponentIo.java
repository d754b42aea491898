package org.composite.domain.runtime;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.net.InetSocketAddress;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.composite.api.Deadline;
import org.composite.api.Io;
import org.composite.api.Region;
import org.composite.linux.Descriptor;
import org.composite.linux.Poller;
import org.composite.linux.Sockets;
import org.composite.wire.region.MappedRegion;
import org.composite.wire.thread.ComponentWait;
import org.jspecify.annotations.Nullable;

/** One component's view of {@link Io}. */
record ComponentIo(long component, HandleTable handles) implements Io {
  /** Alarms are reused, and there are as many as threads have ever waited at once. */
  private static final Queue<Descriptor> IDLE_ALARMS = new ConcurrentLinkedQueue<>();

  @Override
  public long listen(InetSocketAddress address) throws IOException {
    return handles.listen(address);
  }

  @Override
  public int localPort(long handle) throws IOException {
    return (int) handles.use(handle, Sockets::localPort);
  }

  @Override
  public long accept(long listener) throws IOException {
    return handles.use(
        listener,
        socket ->
            Sockets.accept(socket) instanceof Descriptor connection
                ? handles.add(connection)
                : NONE);
  }

  @Override
  public int read(long connection, byte[] bytes, int offset, int length) throws IOException {
    return (int) handles.use(connection, socket -> Sockets.read(socket, bytes, offset, length));
  }

  @Override
  public int read(long connection, Region into, long offset, int length) throws IOException {
    return (int)
        handles.use(connection, socket -> Sockets.read(socket, bytesOf(into, offset, length)));
  }

  @Override
  public int write(long connection, Region from, long offset, int length) throws IOException {
    return (int)
        handles.use(connection, socket -> Sockets.write(socket, bytesOf(from, offset, length)));
  }

  @Override
  public int write(long connection, byte[] bytes, int offset, int length) throws IOException {
    return (int) handles.use(connection, socket -> Sockets.write(socket, bytes, offset, length));
  }

  @Override
  public void shutdownOutput(long connection) throws IOException {
    handles.use(
        connection,
        socket -> {
          Sockets.shutdownOutput(socket);
          return 0;
        });
  }

  @Override
  public void watch(long handle, long token) throws IOException {
    Descriptor poller = handles.poller();
    handles.use(
        handle,
        socket -> {
          Poller.watch(poller, socket, token);
          return 0;
        });
  }

  @Override
  public long[] poll() throws IOException {
    return Poller.take(handles.poller());
  }

  @Override
  public boolean awaitReady(long deadline) throws IOException, InterruptedException {
    Descriptor alarm = IDLE_ALARMS.poll() instanceof Descriptor idle ? idle : Poller.createAlarm();
    try {
      Poll poll = new Poll(component, deadline, handles.poller(), alarm);
      do {
        poll.await();
        if (poll.failure != null) {
          throw poll.failure;
        }
      } while (!poll.ready && !Deadline.hasPassed(deadline));
      return poll.ready;
    } finally {
      IDLE_ALARMS.add(alarm);
    }
  }

  @Override
  public void close(long connection) throws IOException {
    handles.close(connection);
  }

  private static MemorySegment bytesOf(Region region, long offset, int length) {
    if (region instanceof MappedRegion mapped) {
      return mapped.memory().asSlice(offset, length);
    }
    throw new IllegalArgumentException("another component's region must come from Regions.share");
  }

  private static final class Poll extends ComponentWait {
    private final Descriptor poller;
    private final Descriptor alarm;
    private boolean ready;
    private @Nullable IOException failure;

    Poll(long component, long deadline, Descriptor poller, Descriptor alarm) {
      super(component, deadline);
      this.poller = poller;
      this.alarm = alarm;
    }

    @Override
    protected void block(long timeoutNanos) {
      try {
        ready = Poller.await(poller, alarm, timeoutNanos);
      } catch (IOException e) {
        failure = e;
      }
    }

    @Override
    protected void unblock() {
      Poller.ring(alarm);
    }
  }
}
