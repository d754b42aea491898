package org.composite.kernel.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Path;
import org.composite.linux.Descriptor;
import org.jspecify.annotations.Nullable;

/** The address of a socket file, however long its path: Linux allows an address only 108 bytes. */
public final class SocketName implements AutoCloseable {
  private static final int LONGEST_PLAIN_BYTES = 100;

  private final @Nullable Descriptor folder;
  private final UnixDomainSocketAddress address;

  public SocketName(Path socket) throws IOException {
    boolean fits = socket.toString().getBytes(UTF_8).length <= LONGEST_PLAIN_BYTES;
    folder = fits ? null : Descriptor.openDirectory(requireNonNull(socket.getParent()));
    address =
        UnixDomainSocketAddress.of(
            folder == null ? socket : folder.path().resolve(socket.getFileName()));
  }

  /** Valid until {@link #close}. */
  public UnixDomainSocketAddress address() {
    return address;
  }

  @Override
  public void close() {
    if (folder != null) {
      folder.close();
    }
  }
}
