package org.composite.kernel;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.SequencedSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.composite.linux.ChildProcess;
import org.composite.wire.control.BundleSpec;
import org.composite.wire.control.ControlException;
import org.composite.wire.control.Link;
import org.composite.wire.control.Order;
import org.jspecify.annotations.Nullable;

/** A domain's process and the link to it. What is mutable is guarded by {@link Tables}. */
final class Domain {
  /** For any order that may run a component's code. */
  static final Duration ORDER_TIMEOUT = Duration.ofSeconds(60);

  final int id;
  final ChildProcess process;
  final Link link;
  final CounterPage counters;

  /** Completes once the process has been reaped and its files removed. */
  final CompletableFuture<Object> cleanedUp = new CompletableFuture<>();

  /** The components that have an instance here, current or not. */
  final Set<Component> guests = new LinkedHashSet<>();

  /** Every component that has run here, the first one first. Its classes are still warm. */
  final SequencedSet<Component> everHosted = new LinkedHashSet<>();

  /** The domains that have called it, and so may have handed it objects to call back. */
  final Set<Integer> callers = new HashSet<>();

  final Set<Long> installed = new HashSet<>();

  /** When its last resident left. */
  long vacatedNanos;

  /** Whether the kernel has asked it to end, so that its end is no fault. */
  boolean dismissed;

  @Nullable String endedBecause;

  Domain(int id, ChildProcess process, Link link, CounterPage counters) {
    this.id = id;
    this.process = process;
    this.link = link;
    this.counters = counters;
  }

  /** Installs those of the bundles that are not here yet. */
  void install(Collection<BundleSpec> bundles) {
    List<BundleSpec> absent = new ArrayList<>();
    for (BundleSpec bundle : bundles) {
      if (installed.add(bundle.id())) {
        absent.add(bundle);
      }
    }
    if (!absent.isEmpty()) {
      link.tell(new Order.Install(absent));
    }
  }

  /** Sends an order at once, so that orders given under the monitor keep their order. */
  Reply order(Order order) {
    return new Reply(this, link.ask(order));
  }

  /** An answer that is yet to come. */
  record Reply(Domain from, CompletableFuture<Object> value) {
    Object await() {
      return await(ORDER_TIMEOUT);
    }

    Object await(Duration timeout) {
      try {
        return value.copy().orTimeout(timeout.toNanos(), TimeUnit.NANOSECONDS).join();
      } catch (CompletionException e) {
        throw new ControlException(
            e.getCause() instanceof TimeoutException
                ? from + " did not answer in " + timeout.toSeconds() + " s"
                : ControlException.describe(e));
      }
    }

    /** Waits for all, but no longer than {@code timeout}, and whatever each of them says. */
    static CompletableFuture<Object> settled(Collection<Reply> replies, Duration timeout) {
      return CompletableFuture.allOf(
              replies.stream().map(Reply::value).toArray(CompletableFuture<?>[]::new))
          .handle((value, failure) -> Link.DONE)
          .completeOnTimeout(Link.DONE, timeout.toNanos(), TimeUnit.NANOSECONDS);
    }
  }

  @Override
  public String toString() {
    return "domain " + id + " (pid " + process.pid() + ")";
  }
}
