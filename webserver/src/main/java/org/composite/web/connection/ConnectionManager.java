package org.composite.web.connection;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.ThreadLocalRandom;
import org.composite.api.Deadline;
import org.composite.api.Region;
import org.composite.api.Regions;
import org.composite.api.StateInRegions;
import org.composite.api.Threads;
import org.composite.api.sched.Scheduling;
import org.composite.api.sync.Events;
import org.composite.api.sync.Locks;
import org.composite.api.sync.SlotTable;
import org.composite.api.sync.TimedBlock;
import org.composite.web.api.Buffers;
import org.composite.web.api.Counters;
import org.composite.web.api.Descriptors;
import org.composite.web.api.Streams;
import org.composite.web.api.Traces;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.ComponentConstants;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Runs the application thread: it pairs each client's socket with an HTTP stream, and relays. */
@Component(immediate = true)
@StateInRegions(keptAfterFault = true)
public final class ConnectionManager implements Counters {
  /** Past this many, each arrival displaces an idle client, so slow ones cannot shut others out. */
  static final int CROWD = Streams.MAX_CONNECTIONS - 40;

  /** How many are compared to choose that client. Comparing all would slow every arrival. */
  private static final int CANDIDATES = 128;

  private static final Duration IDLE_LIMIT = Duration.ofSeconds(60);
  private static final Duration SWEEP_PERIOD = Duration.ofSeconds(5);

  /** After this many turns with one client or the listener, the others get theirs. */
  private static final int MAX_TURNS = 16;

  // The values of the two events that are not a connection's, whose value is its slot.
  private static final int ARRIVAL = -1;
  private static final int SWEEP = -2;

  // The server's own region.
  private static final int GROUP = 0;
  private static final int ARRIVAL_EVENT = 4;
  private static final int SWEEP_EVENT = 8;
  private static final int LISTENER = 12;
  private static final int OPEN = 16;
  private static final int STALE = 20;
  private static final int BUFFER = 24;
  private static final int ACCEPTED = 32;
  private static final int DISPLACED = 40;
  private static final int TIMED_OUT = 48;
  private static final int SERVER_BYTES = 56;

  private final Descriptors descriptors;
  private final Events events;
  private final Traces traces;
  private final Relay relay;
  private final Region server;
  private final SlotTable connections;

  @Activate
  public ConnectionManager(
      BundleContext context,
      @Reference Descriptors descriptors,
      @Reference Events events,
      @Reference Buffers buffers,
      @Reference Traces traces,
      @Reference TimedBlock timer,
      @Reference Regions regions,
      @Reference Locks locks,
      @Reference Threads threads,
      @Reference Scheduling scheduling)
      throws IOException {
    this.descriptors = descriptors;
    this.events = events;
    server = regions.open("server", SERVER_BYTES);
    connections =
        new SlotTable(regions, locks, "connections", Streams.MAX_CONNECTIONS, Connection.BYTES);
    this.traces = traces;
    relay = new Relay(descriptors, buffers, buffers.pages(), server, BUFFER);
    if (server.getAndSetInt(STALE, 0) != 0) {
      startAfresh();
    }
    if (server.getInt(LISTENER) == Streams.NONE) {
      listen(Integer.parseInt(context.getProperty("composite.web.port")));
    }
    scheduling.start("application", this::serve);
    threads.start(
        "sweeper",
        () -> {
          timer.awaitPeriod(SWEEP_PERIOD.toNanos());
          events.trigger(server.getInt(SWEEP_EVENT));
        });
  }

  /**
   * A move or a fault unbinds nothing. A component that has gone comes back knowing none of its
   * ids.
   */
  @Deactivate
  void deactivate(int reason) {
    if (reason == ComponentConstants.DEACTIVATION_REASON_REFERENCE) {
      server.putInt(STALE, 1);
    }
  }

  @Override
  public Map<String, Long> counters() {
    return Map.of(
        "connections open",
        (long) server.getInt(OPEN),
        "connections accepted",
        server.getLong(ACCEPTED),
        "connections displaced",
        server.getLong(DISPLACED),
        "connections timed out",
        server.getLong(TIMED_OUT));
  }

  private void startAfresh() {
    for (int slot = 1; slot <= connections.highest(); slot++) {
      try {
        if (connections.isInUse(slot)) {
          close(slot);
        }
      } catch (IOException | RuntimeException forgotten) {
        // The part that was restarted has nothing left to close.
      }
    }
    server.putLong(BUFFER, Buffers.NONE);
    server.putInt(LISTENER, Streams.NONE);
  }

  private void listen(int port) throws IOException {
    int listener = descriptors.listen(port);
    server.putInt(GROUP, events.createGroup());
    server.putInt(ARRIVAL_EVENT, events.create(server.getInt(GROUP), ARRIVAL));
    server.putInt(SWEEP_EVENT, events.create(server.getInt(GROUP), SWEEP));
    server.putInt(LISTENER, listener);
    descriptors.watch(listener, server.getInt(ARRIVAL_EVENT));
  }

  private void serve() throws IOException, InterruptedException {
    List<Exception> failures = new ArrayList<>();
    for (int value : events.await(server.getInt(GROUP), Deadline.NEVER)) {
      // Events are edge-triggered, so one failure must not drop the rest of the batch.
      try {
        switch (value) {
          case ARRIVAL -> accept();
          case SWEEP -> sweep();
          default -> relay(value);
        }
      } catch (IOException | RuntimeException e) {
        failures.add(e);
      }
    }
    failures.forEach(failure -> traces.report("cannot serve a client", failure));
    descriptors.poll();
  }

  private void accept() throws IOException {
    for (int turn = 0; turn < MAX_TURNS; turn++) {
      int socket = descriptors.accept(server.getInt(LISTENER));
      if (socket == Streams.NONE) {
        return;
      }
      server.getAndAddLong(ACCEPTED, 1);
      if (server.getAndAddInt(OPEN, 1) >= CROWD) {
        displaceOne();
      }
      int slot = connections.allocate();
      int event = events.create(server.getInt(GROUP), slot);
      connection(slot).open(socket, descriptors.openHttp(event), event);
      descriptors.watch(socket, event);
    }
    events.trigger(server.getInt(ARRIVAL_EVENT));
  }

  private void displaceOne() throws IOException {
    long now = System.nanoTime();
    OptionalInt idlest =
        ThreadLocalRandom.current()
            .ints(CANDIDATES, 1, connections.highest() + 1)
            .filter(connections::isInUse)
            .reduce((a, b) -> connection(a).idleNanos(now) >= connection(b).idleNanos(now) ? a : b);
    if (idlest.isPresent()) {
      server.getAndAddLong(DISPLACED, 1);
      close(idlest.getAsInt());
    }
  }

  private void relay(int slot) throws IOException {
    if (!connections.isInUse(slot)) {
      return;
    }
    Connection connection = connection(slot);
    Connection.Progress progress = Connection.Progress.FINISHED;
    try {
      progress = connection.serve(MAX_TURNS);
    } catch (IOException clientHasGone) {
      // A reset is an ordinary way for a connection to end.
    } finally {
      switch (progress) {
        case FINISHED -> close(slot);
        case HAS_MORE -> events.trigger(connection.event());
        case WAITING -> {}
      }
    }
  }

  private void sweep() throws IOException {
    long now = System.nanoTime();
    for (int slot = 1; slot <= connections.highest(); slot++) {
      if (connections.isInUse(slot) && connection(slot).idleNanos(now) > IDLE_LIMIT.toNanos()) {
        server.getAndAddLong(TIMED_OUT, 1);
        close(slot);
      }
    }
    // An accept that failed for want of descriptors gets no second edge.
    accept();
  }

  private void close(int slot) throws IOException {
    Connection connection = connection(slot);
    connections.free(slot);
    server.getAndAddInt(OPEN, -1);
    try {
      connection.close();
    } finally {
      events.free(connection.event());
    }
  }

  private Connection connection(int slot) {
    return new Connection(descriptors, relay, connections.region(), connections.offset(slot));
  }
}
