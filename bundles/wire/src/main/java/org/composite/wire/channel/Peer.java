package org.composite.wire.channel;

import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.composite.linux.Descriptor;
import org.composite.linux.SharedMemory;
import org.composite.wire.control.ControlException;
import org.composite.wire.control.Link;
import org.composite.wire.control.Request;
import org.composite.wire.thread.Strand;
import org.jspecify.annotations.Nullable;

/** Another domain as a callee: the pool of channels to it. */
public final class Peer {
  /** Each call in progress takes a channel here and a thread there. */
  static final int MAX_CHANNELS = 4096;

  private final Link kernel;
  private final int ownDomain;
  private final int domain;
  private final AtomicInteger opened = new AtomicInteger();
  private volatile Call[] channels = {};
  private volatile @Nullable String endedBecause;

  Peer(Link kernel, int ownDomain, int domain) {
    this.kernel = kernel;
    this.ownDomain = ownDomain;
    this.domain = domain;
  }

  int domain() {
    return domain;
  }

  int ownDomain() {
    return ownDomain;
  }

  public @Nullable String endedBecause() {
    return endedBecause;
  }

  /** Takes the first idle channel, so that a few stay hot and the rest stay asleep. */
  Call acquire(Strand strand) {
    if (endedBecause instanceof String cause) {
      throw new ControlException(cause);
    }
    for (Call channel : channels) {
      if (channel.tryAcquire(strand)) {
        return channel;
      }
    }
    try {
      if (opened.incrementAndGet() > MAX_CHANNELS) {
        throw new ControlException(
            "over the limit of " + MAX_CHANNELS + " calls at once from one domain to another");
      }
      return open(strand);
    } catch (IOException | ControlException e) {
      opened.decrementAndGet();
      throw new ControlException(ControlException.describe(e));
    }
  }

  private Call open(Strand strand) throws IOException {
    Request.NewChannel granted = kernel.call(new Request.Connect(domain), Request.NewChannel.class);
    try (Descriptor memory = granted.memory()) {
      Call channel = new Call(this, granted.id(), SharedMemory.map(memory), strand);
      synchronized (this) {
        Call[] more = Arrays.copyOf(channels, channels.length + 1);
        more[channels.length] = channel;
        channels = more;
      }
      return channel;
    }
  }

  void nudge(long channel) {
    kernel.tell(new Request.Signal(domain, channel));
  }

  /** A channel on which the logical thread is waiting for this peer. */
  @Nullable Call callOf(long logicalThread) {
    for (Call channel : channels) {
      if (channel.owner() instanceof Strand strand && strand.logicalThread() == logicalThread) {
        return channel;
      }
    }
    return null;
  }

  void end(String cause) {
    endedBecause = cause;
    for (Call channel : channels) {
      channel.wake();
      channel.closeIfIdle();
    }
  }
}
