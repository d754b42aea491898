package org.composite.web.api;

import org.osgi.annotation.versioning.ProviderType;

/** The port namespace, and how many connections each port holds. Thread-safe. */
@ProviderType
public interface Ports {
  /** Returns false if the port is already reserved. */
  boolean reserve(int port, int maxConnections);

  void release(int port);

  /** Counts a new connection to a reserved port, or returns false if it has its fill. */
  boolean admit(int port);

  /** Undoes an {@link #admit}. */
  void leave(int port);
}
