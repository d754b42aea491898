package org.composite.wire.thread;

import org.composite.api.Blocking;
import org.composite.api.Step;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Blocking} method or a {@link Step} in progress: a point that its thread may be unwound
 * to, because running it again is harmless.
 */
public final class BlockingCall {
  private final Strand strand;
  private final @Nullable BlockingCall outer;
  private final long client;
  private final long provider;
  private final @Nullable Tenancy instance;
  private volatile boolean recalledByCaller;

  /** Stands for the client of a step, or of a call that came from another domain. */
  public static final long NO_CLIENT = -1;

  /** Begins a call on the current thread. {@code instance} is null if the callee is elsewhere. */
  public BlockingCall(long client, long provider, @Nullable Tenancy instance) {
    this.strand = Strand.current();
    this.outer = strand.innermost();
    this.client = client;
    this.provider = provider;
    this.instance = instance;
    strand.setInnermost(this);
  }

  public void end() {
    strand.setInnermost(outer);
  }

  /** Passes on a recall from the domain that this call came from. */
  public void recall() {
    recalledByCaller = true;
    strand.wake();
  }

  public boolean isRecalledByCaller() {
    return recalledByCaller;
  }

  long provider() {
    return provider;
  }

  /**
   * The call to unwind to, if a move wants one back. It never lies beyond an ordinary method, which
   * could not be run again: a gap shows as an outer call whose provider is not this one's client.
   */
  @Nullable BlockingCall recalled() {
    if (recalledByCaller || (instance != null && instance.isLeaving())) {
      return this;
    }
    return outer != null && outer.provider == client ? outer.recalled() : null;
  }
}
