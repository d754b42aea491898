package org.composite.bench.caller;

import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import org.composite.bench.api.Successor;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/**
 * Each command calls for so many milliseconds, checks the result, and returns nanoseconds a call.
 * Each has a loop of its own, so that none is compiled with another's profile, and reads its target
 * from a volatile field, so that the JIT cannot fold the loop away.
 */
@Component(
    service = Caller.class,
    property = {
      "osgi.command.scope=bench",
      "osgi.command.function=plain",
      "osgi.command.function=service",
      "osgi.command.function=socket"
    })
public final class Caller {
  private static final long BATCH_NANOS = 1_000_000;

  private final Path peer;
  private final ByteBuffer buffer = ByteBuffer.allocateDirect(Integer.BYTES);
  private volatile Successor plain = number -> number + 1;
  private volatile Successor service;
  private @Nullable SocketChannel socket;

  private interface Loop {
    int run(int calls) throws IOException;
  }

  @Activate
  public Caller(BundleContext context, @Reference Successor service) {
    this.service = service;
    peer = Path.of(context.getProperty("composite.home"), "peer.sock");
  }

  public double plain(int millis) throws IOException {
    return time(
        millis,
        calls -> {
          int number = 0;
          for (int i = 0; i < calls; i++) {
            number = plain.next(number);
          }
          return number;
        });
  }

  public double service(int millis) throws IOException {
    return time(
        millis,
        calls -> {
          int number = 0;
          for (int i = 0; i < calls; i++) {
            number = service.next(number);
          }
          return number;
        });
  }

  public double socket(int millis) throws IOException {
    if (socket == null) {
      socket = SocketChannel.open(UnixDomainSocketAddress.of(peer));
    }
    SocketChannel channel = socket;
    return time(
        millis,
        calls -> {
          int number = 0;
          for (int i = 0; i < calls; i++) {
            channel.write(buffer.clear().putInt(number).flip());
            channel.read(buffer.clear());
            number = buffer.getInt(0);
          }
          return number;
        });
  }

  /** Batches grow to a millisecond, so that reading the clock costs nothing beside them. */
  private static double time(int millis, Loop loop) throws IOException {
    long total = 0;
    long start = System.nanoTime();
    long now = start;
    for (int batch = 16; now - start < millis * 1_000_000L; ) {
      long before = now;
      if (loop.run(batch) != batch) {
        throw new IllegalStateException("a call gave a wrong result");
      }
      total += batch;
      now = System.nanoTime();
      batch = now - before < BATCH_NANOS ? 2 * batch : batch;
    }
    return (double) (now - start) / total;
  }
}
