package org.composite.wire.edge;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.composite.api.Deadline;
import org.composite.wire.channel.Export;
import org.composite.wire.channel.Peer;
import org.composite.wire.channel.RemoteRoute;
import org.composite.wire.channel.Route;
import org.composite.wire.control.Request;
import org.composite.wire.thread.BlockingCall;
import org.composite.wire.thread.Recalled;
import org.composite.wire.thread.Tenancy;
import org.composite.wire.value.Audience;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.ServiceException;

/** One client's right to call one service: the generated edge, and what it points at. */
public final class Capability {
  /** The kernel re-points before it retires, so this passes only if the kernel is stuck. */
  private static final Duration REPOINT_TIMEOUT = Duration.ofSeconds(30);

  private final ServiceType type;
  private volatile Audience provider;
  private final Request.Binding binding;
  private final Counters counters;
  private final Object edge;
  private volatile Pointer pointer = new Pointer(this, null, null);

  /** The service and its instance, or a stub and its route. */
  private record Pointer(Object target, @Nullable Tenancy instance, @Nullable Route route) {}

  /** Point it somewhere before its {@link #edge} is used. */
  public Capability(
      ServiceType type, Audience provider, Request.Binding binding, Counters counters) {
    this.type = type;
    this.provider = provider;
    this.binding = binding;
    this.counters = counters;
    edge =
        EdgeGenerator.generate(
                type, provider.name(), counters.address(binding.counter()), binding.overrides())
            .apply(this);
  }

  /** What the client holds. */
  public Object edge() {
    return edge;
  }

  public Request.Binding binding() {
    return binding;
  }

  /** Takes effect when it is next pointed at another domain. */
  public void setProvider(Audience nextVersion) {
    provider = nextVersion;
  }

  public void pointAt(Export neighbour) {
    if (pointer.target() != neighbour.service() || pointer.instance() != neighbour.instance()) {
      point(new Pointer(neighbour.service(), neighbour.instance(), null));
    }
  }

  public void pointAt(Peer peer) {
    if (!(pointer.route() instanceof Crossing crossing && crossing.peer == peer)) {
      pointThrough(new Crossing(peer));
    }
  }

  /** Fails all later calls. If the provider's domain has died, they go on saying so. */
  public void revoke() {
    if (!(pointer.route() instanceof Crossing crossing && crossing.peer.endedBecause() != null)) {
      pointThrough(
          method -> {
            throw new ServiceException(
                "Call to "
                    + type.operations().get(method)
                    + " in "
                    + provider.name()
                    + " failed: the service has been unregistered",
                ServiceException.UNREGISTERED);
          });
    }
  }

  private void pointThrough(Route route) {
    point(new Pointer(type.newStub(route, ObjectMethods.EVERY), null, route));
  }

  private synchronized void point(Pointer next) {
    pointer = next;
    notifyAll();
  }

  private synchronized boolean awaitRepoint(Route stale) {
    boolean interrupted = false;
    long deadline = Deadline.after(REPOINT_TIMEOUT);
    while (pointer.route() == stale && !Deadline.hasPassed(deadline)) {
      try {
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return pointer.route() != stale;
  }

  /** Called by the edge for each try at an ordinary method. */
  public Object target() {
    return pointer.target();
  }

  /** Called by the edge for each try at a blocking method. */
  public Attempt attempt() {
    Pointer now = pointer;
    return new Attempt(
        now.target(), new BlockingCall(provider.speaker(), provider.id(), now.instance()));
  }

  /** One try at a blocking method, which a move may end. */
  public record Attempt(Object target, BlockingCall call) {
    public void end() {
      call.end();
    }

    /** Returns if the method is to be tried again. */
    public void endOrRethrow(Throwable thrown) throws Throwable {
      call.end();
      if (!(thrown instanceof Redirect || Recalled.reached(call, thrown))) {
        throw thrown;
      }
    }
  }

  private final class Crossing extends RemoteRoute {
    private final Peer peer;

    Crossing(Peer peer) {
      super(peer, binding.edge(), provider.id(), type.operations(), provider);
      this.peer = peer;
    }

    @Override
    protected RuntimeException unreachable(ServiceException failure) {
      return pointer.route() == this ? failure : new Redirect();
    }

    @Override
    protected RuntimeException absent(ServiceException failure) {
      return awaitRepoint(this) ? new Redirect() : failure;
    }

    @Override
    protected void sampled(long nanos) {
      counters.sample(binding.counter(), nanos);
    }
  }
}
