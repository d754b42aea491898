package org.composite.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.composite.bench.api.Successor;
import org.composite.bench.callee.Callee;
import org.composite.bench.caller.Caller;
import org.composite.bench.socket.SocketPeer;
import org.composite.harness.Composite;
import org.composite.harness.SampleBundle;
import org.composite.kernel.admin.Home;

/** What one call costs: plain, merged, across domains, and over a Unix socket between two JVMs. */
final class CallsBenchmark implements Bench.Benchmark {
  private static final String CALLER = Caller.class.getPackageName();
  private static final String CALLEE = Callee.class.getPackageName();
  private static final int ROUND_MILLIS = 250;
  private static final int WARM_UP_ROUNDS = 8;

  @Override
  public String description() {
    return "a plain, a merged and a cross-domain call, beside a Unix socket";
  }

  @Override
  public Map<String, Number> run(Path scratch, boolean quick) throws IOException {
    int rounds = quick ? 7 : 41;
    Map<String, List<Double>> nanos = new LinkedHashMap<>();
    Bench.progress("starting");
    Home home =
        Composite.prepare(
            scratch,
            "off",
            SampleBundle.of(Successor.class),
            SampleBundle.of(Caller.class),
            SampleBundle.of(Callee.class),
            SampleBundle.of(SocketPeer.class));
    try (Composite system = Composite.start(home)) {
      Bench.progress("split");
      interleave(system, rounds, nanos, "split", "service", "socket", "socket");
      system.shell("composite:merge " + CALLER + " " + CALLEE);
      Bench.progress("merged");
      interleave(system, rounds, nanos, "merged", "service", "plain", "plain");
    }
    Map<String, Number> figures = new LinkedHashMap<>();
    System.out.printf(
        "%-28s %12s %12s %12s%n",
        "one call and its return", "median ns", "best round", "worst round");
    for (String row :
        List.of(
            "plain: plain interface call",
            "merged: merged call",
            "split: cross-domain call",
            "socket: Unix-socket round trip")) {
      String key = row.substring(0, row.indexOf(':'));
      List<Double> times = requireNonNull(nanos.get(key));
      figures.put(key + "_ns", Bench.median(times));
      System.out.printf(
          Locale.ROOT,
          "%-28s %12.2f %12.2f %12.2f%n",
          row.substring(key.length() + 2),
          Bench.median(times),
          Collections.min(times),
          Collections.max(times));
    }
    double extra = figure(figures, "merged_ns") - figure(figures, "plain_ns");
    double ratio = figure(figures, "split_ns") / figure(figures, "socket_ns");
    figures.put("merged_minus_plain_ns", extra);
    figures.put("split_over_socket", ratio);
    figures.put("cpus", Runtime.getRuntime().availableProcessors());
    System.out.printf(
        Locale.ROOT,
        "merged - plain: %.2f ns; cross-domain / socket: %.3f; CPUs: %s%n",
        extra,
        ratio,
        figures.get("cpus"));
    return figures;
  }

  /** Takes turns, so that drift in the machine touches both alike. */
  private static void interleave(
      Composite system,
      int rounds,
      Map<String, List<Double>> nanos,
      String row,
      String command,
      String peerRow,
      String peerCommand) {
    for (int round = -WARM_UP_ROUNDS; round < rounds; round++) {
      double own = Double.parseDouble(system.shell("bench:" + command + " " + ROUND_MILLIS));
      double peer = Double.parseDouble(system.shell("bench:" + peerCommand + " " + ROUND_MILLIS));
      if (round >= 0) {
        nanos.computeIfAbsent(row, unused -> new ArrayList<>()).add(own);
        nanos.computeIfAbsent(peerRow, unused -> new ArrayList<>()).add(peer);
      }
    }
  }

  private static double figure(Map<String, Number> figures, String key) {
    return requireNonNull(figures.get(key)).doubleValue();
  }
}
