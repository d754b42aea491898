package org.composite.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.composite.kernel.admin.Home;
import org.composite.linux.ChildProcess;
import org.composite.linux.ControlSocket;
import org.composite.linux.Descriptor;
import org.composite.linux.SharedMemory;
import org.composite.linux.Sockets;
import org.composite.wire.control.BundleSpec;
import org.composite.wire.control.ControlException;
import org.composite.wire.control.Link;
import org.composite.wire.control.Order;
import org.composite.wire.control.OutputLine;
import org.composite.wire.edge.CounterLayout;
import org.jspecify.annotations.Nullable;

/** Starts domains' processes, and runs the threads that listen to each. */
final class DomainSpawner {
  private final Home home;
  private final Image image;
  private final Map<String, String> properties;
  private final List<BundleSpec> platform;
  private final Configurations configurations;
  private final Tables tables;
  private final KernelLog log;
  private @Nullable Function<Domain, Link.Handler> handlers;
  private int lastId;

  DomainSpawner(
      Home home,
      Image image,
      Map<String, String> properties,
      List<BundleSpec> platform,
      Configurations configurations,
      Tables tables,
      KernelLog log) {
    this.home = home;
    this.image = image;
    this.properties = properties;
    this.platform = platform;
    this.configurations = configurations;
    this.tables = tables;
    this.log = log;
  }

  /** Set once, after construction: what answers a domain needs the parts that start domains. */
  void answerWith(Function<Domain, Link.Handler> handlers) {
    this.handlers = handlers;
  }

  /** Returns at once. Orders wait in the link until the domain has booted. */
  Domain spawn() {
    synchronized (tables) {
      try {
        Domain domain = start(++lastId);
        tables.domains.put(domain.id, domain);
        return domain;
      } catch (IOException e) {
        throw new ControlException(ControlException.describe(e));
      }
    }
  }

  private Domain start(int id) throws IOException {
    Sockets.Pair control = Sockets.pair();
    Sockets.Pair output = Sockets.pair();
    try (Descriptor controlFar = control.far();
        Descriptor outputFar = output.far();
        Descriptor counters = SharedMemory.create("composite-counters", CounterLayout.SIZE_BYTES)) {
      Domain domain =
          new Domain(
              id,
              ChildProcess.spawn(image.domainCommand(home, id), outputFar, controlFar),
              new Link(new ControlSocket(control.near())),
              new CounterPage(counters));
      Path storage = home.run().resolve("domain-" + id);
      platform.forEach(bundle -> domain.installed.add(bundle.id()));
      domain.link.tell(
          new Order.Boot(
              id,
              storage.toString(),
              home.dataAreas().toString(),
              properties,
              platform,
              configurations.all(),
              counters.duplicate()));
      Thread copier =
          Thread.ofPlatform()
              .daemon()
              .name("output-of-" + id)
              .start(() -> copyOutput(domain, output.near()));
      Thread.ofPlatform()
          .daemon()
          .name("control-of-" + id)
          .start(() -> serve(domain, storage, copier));
      return domain;
    } catch (IOException e) {
      control.near().close();
      output.near().close();
      throw e;
    }
  }

  private void serve(Domain domain, Path storage, Thread outputCopier) {
    domain.link.serve(requireNonNull(handlers).apply(domain));
    try {
      // Its last words belong in the log before anyone is told that it is gone.
      outputCopier.join(Duration.ofSeconds(1));
      HomeKeeper.deleteTree(storage);
    } catch (IOException | InterruptedException e) {
      log.note("cannot clean up after " + domain + ": " + e);
    }
    domain.cleanedUp.complete(true);
  }

  private void copyOutput(Domain domain, Descriptor socket) {
    byte[] line = new byte[OutputLine.MAX_BYTES];
    int filled = 0;
    try (socket) {
      for (int count; (count = Sockets.read(socket, line, filled, line.length - filled)) > 0; ) {
        int start = 0;
        for (int i = filled; i < filled + count; i++) {
          if (line[i] == '\n' || i - start == line.length - 1) {
            logLine(domain, new String(line, start, i - start + (line[i] == '\n' ? 0 : 1), UTF_8));
            start = i + 1;
          }
        }
        filled += count - start;
        System.arraycopy(line, start, line, 0, filled);
      }
    } catch (IOException e) {
      log.note("lost the output of " + domain + ": " + e.getMessage());
    }
    if (filled > 0) {
      logLine(domain, new String(line, 0, filled, UTF_8));
    }
  }

  private void logLine(Domain domain, String raw) {
    OutputLine line = OutputLine.parse(raw);
    log.write(
        line.component() instanceof String component ? component : suspects(domain), line.text());
  }

  private String suspects(Domain domain) {
    synchronized (tables) {
      Collection<Component> components =
          domain.guests.isEmpty() ? domain.everHosted : domain.guests;
      return components.isEmpty()
          ? "domain " + domain.id
          : components.stream().map(Component::name).collect(Collectors.joining(","));
    }
  }
}
