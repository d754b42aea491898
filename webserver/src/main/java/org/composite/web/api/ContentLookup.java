package org.composite.web.api;

import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Finds bodies by path. A path is decoded, begins with a slash, and has no dot segments.
 * Thread-safe.
 */
@ConsumerType
public interface ContentLookup {
  /** Returns up to {@code maxBytes} of the body too, which saves most requests a second call. */
  Content find(String path, int maxBytes);

  /** Returns more of a body, or null if that {@link Content#version} is gone. */
  byte @Nullable [] read(String path, long version, long offset, int maxBytes);
}
