package org.composite.bench.socket;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** Answers one blocking connection, from a domain of its own. */
@Component(immediate = true)
public final class SocketPeer {
  @Activate
  public SocketPeer(BundleContext context) throws IOException {
    ServerSocketChannel listener =
        ServerSocketChannel.open(StandardProtocolFamily.UNIX)
            .bind(
                UnixDomainSocketAddress.of(
                    Path.of(context.getProperty("composite.home"), "peer.sock")));
    Thread.ofPlatform().daemon().start(() -> serve(listener));
  }

  private static void serve(ServerSocketChannel listener) {
    ByteBuffer number = ByteBuffer.allocateDirect(Integer.BYTES);
    try (listener;
        SocketChannel client = listener.accept()) {
      while (client.read(number.clear()) == Integer.BYTES) {
        client.write(number.putInt(0, number.getInt(0) + 1).flip());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
