package org.composite.api;

import java.io.IOException;
import java.net.InetSocketAddress;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Non-blocking TCP whose sockets follow a component when it moves. A handle is a positive number
 * that every instance of the component can use, so it can be kept in a {@link Region}. Thread-safe.
 */
@ProviderType
public interface Io {
  /** What {@link #accept} returns when no connection is waiting. */
  long NONE = 0;

  int END_OF_STREAM = -1;
  int MAX_LISTENERS = 64;

  /** Returns the component's listener on this address, opening it if it has none. */
  long listen(InetSocketAddress address) throws IOException;

  int localPort(long handle) throws IOException;

  /** Returns the next connection, or {@link #NONE}. */
  long accept(long listener) throws IOException;

  /** Returns the number of bytes read, 0 if there are none yet, or {@link #END_OF_STREAM}. */
  int read(long connection, byte[] bytes, int offset, int length) throws IOException;

  /** The same, with no copy. */
  int read(long connection, Region into, long offset, int length) throws IOException;

  /** Returns the number of bytes taken. If that is 0, {@link #poll} tells when there is room. */
  int write(long connection, byte[] bytes, int offset, int length) throws IOException;

  /** The same, with no copy. */
  int write(long connection, Region from, long offset, int length) throws IOException;

  /** Tells the peer that nothing more will be written. */
  void shutdownOutput(long connection) throws IOException;

  /**
   * Makes {@link #poll} report {@code token} for this handle until it is closed or watched again.
   */
  void watch(long handle, long token) throws IOException;

  /**
   * Returns the tokens of the watched handles that have become ready, and never waits. It is
   * edge-triggered, so use a handle until it has nothing more to give. One read that is not filled
   * answers one report: when a peer's last bytes and its end come together, they are reported
   * twice.
   */
  long[] poll() throws IOException;

  /**
   * Waits until {@link #poll} has something to report, and returns false if the {@link Deadline}
   * passes first. It takes nothing, so another thread may poll meanwhile.
   */
  boolean awaitReady(long deadline) throws IOException, InterruptedException;

  /** Closes a connection. A listener stays open until its component is undeployed. */
  void close(long connection) throws IOException;
}
