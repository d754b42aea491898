package org.composite.web.api;

import java.io.IOException;
import org.composite.api.sync.Events;
import org.osgi.annotation.versioning.ProviderType;

/** Streams to clients over TCP. */
@ProviderType
public interface Transport extends Streams {
  /**
   * Listens on a port of this machine alone, and returns the listener's id: the same one each time.
   */
  int listen(int port) throws IOException;

  /** Returns the next connection, or {@link #NONE}. */
  int accept(int listener) throws IOException;

  /** Triggers an {@link Events event} now, and whenever a listener or connection becomes ready. */
  void watch(int stream, int event) throws IOException;

  /**
   * Triggers the events of the streams that are ready, and never waits. The network thread would do
   * it too, so this only spares a busy caller the switches to that thread and back.
   */
  void poll() throws IOException;

  /** Tells the client that nothing more will be written. */
  void shutdownOutput(int stream) throws IOException;
}
