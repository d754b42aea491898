package org.composite.domain.runtime;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.composite.api.Deadline;
import org.composite.api.Step;
import org.composite.api.Threads;
import org.composite.linux.Futex;
import org.composite.wire.control.Link;
import org.composite.wire.thread.ComponentWait;
import org.composite.wire.thread.Tenancy;
import org.jspecify.annotations.Nullable;

/** One instance's view of {@link Threads}. */
final class ComponentThreads implements Threads {
  private final Link kernel;
  private final Tenancy instance;
  private final Map<String, StepThread> threads = new HashMap<>();

  ComponentThreads(Link kernel, Tenancy instance) {
    this.kernel = kernel;
    this.instance = instance;
  }

  @Override
  public synchronized void start(String name, Step step) {
    if (threads.get(name) instanceof StepThread running) {
      running.replace(step);
    } else if (threads.size() < MAX_THREADS) {
      threads.put(name, StepThread.start(kernel, instance, name, step));
    } else {
      throw new IllegalStateException("a component may start at most " + MAX_THREADS + " threads");
    }
  }

  @Override
  public void sleepUntil(long deadline) throws InterruptedException {
    ComponentWait sleep =
        new ComponentWait(instance.component(), deadline) {
          private volatile @Nullable Thread sleeper;

          @Override
          protected void block(long timeoutNanos) {
            sleeper = Thread.currentThread();
            LockSupport.parkNanos(timeoutNanos == Futex.FOREVER ? Long.MAX_VALUE : timeoutNanos);
          }

          @Override
          protected void unblock() {
            LockSupport.unpark(sleeper);
          }
        };
    while (!Deadline.hasPassed(deadline)) {
      sleep.await();
    }
  }

  synchronized void stop() {
    threads.values().forEach(StepThread::stop);
    threads.clear();
  }
}
