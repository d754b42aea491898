package org.composite.shell;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.concurrent.Semaphore;
import jdk.net.ExtendedSocketOptions;
import org.apache.felix.service.command.CommandProcessor;
import org.composite.kernel.admin.ShellFrame;
import org.composite.kernel.admin.SocketName;
import org.composite.kernel.admin.Supervisor;

/** Accepts {@code composite shell} on a socket in the home, from the home's owner alone. */
final class ShellServer {
  private static final int MAX_SESSIONS = 64;

  private final Supervisor supervisor;
  private final CommandProcessor processor;
  private final ServerSocketChannel listener;
  private final Semaphore sessions = new Semaphore(MAX_SESSIONS);

  private ShellServer(Supervisor supervisor, CommandProcessor processor) throws IOException {
    this.supervisor = supervisor;
    this.processor = processor;
    try (SocketName name = new SocketName(supervisor.home().shellSocket())) {
      listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(name.address());
    }
    Files.setPosixFilePermissions(
        supervisor.home().shellSocket(), PosixFilePermissions.fromString("rw-------"));
  }

  static void start(Supervisor supervisor, CommandProcessor processor) throws IOException {
    Thread.ofPlatform()
        .daemon()
        .name("shell-listener")
        .start(new ShellServer(supervisor, processor)::accept);
  }

  private void accept() {
    try {
      UserPrincipal owner = Files.getOwner(supervisor.home().shellSocket());
      while (true) {
        SocketChannel client = listener.accept();
        Thread.ofPlatform().daemon().name("shell-session").start(() -> serve(client, owner));
      }
    } catch (IOException e) {
      supervisor.log("the shell no longer accepts connections: " + e);
    }
  }

  private void serve(SocketChannel client, UserPrincipal owner) {
    boolean admitted = sessions.tryAcquire();
    try (client) {
      // The folder's mode already keeps others out. This holds if someone loosens it.
      if (!client.getOption(ExtendedSocketOptions.SO_PEERCRED).user().equals(owner)) {
        refuse(client, "only " + owner.getName() + ", who started this system, may attach to it");
      } else if (!admitted) {
        refuse(client, "over the limit of " + MAX_SESSIONS + " shells at once");
      } else {
        new ShellSession(supervisor, processor, client).serve();
      }
    } catch (IOException clientHasGone) {
      // Closing the connection is how a client leaves.
    } finally {
      if (admitted) {
        sessions.release();
      }
    }
  }

  private static void refuse(SocketChannel client, String reason) throws IOException {
    new ShellFrame(ShellFrame.Kind.FAILED, reason).write(client);
  }
}
