package org.composite.web.api;

import org.osgi.annotation.versioning.ProviderType;

/** One namespace for every kind of stream. The methods of {@link Transport} need a socket. */
@ProviderType
public interface Descriptors extends Transport {
  /**
   * Returns the descriptor of a new {@link Http} stream, or {@link #NONE} if there are too many.
   */
  int openHttp();
}
