package org.composite.contract.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.composite.contract.api.Keeper;
import org.composite.contract.api.Meter;
import org.composite.contract.api.Subject;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceObjects;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.tracker.ServiceTracker;

/** Makes each kind of call, and reports what it saw: a line for each. It judges nothing. */
@Component(
    service = {Checks.class, Supplier.class},
    property = {
      "osgi.command.scope=contract",
      "osgi.command.function=get",
      "osgi.command.function=churn",
      "osgi.command.function=alive",
      "osgi.command.function=crowd",
      "osgi.command.function=nest"
    })
public final class Checks implements Supplier<String> {
  private static final ThreadLocal<String> CONTEXT = new ThreadLocal<>();

  @Reference private Subject subject;
  @Reference private Keeper keeper;
  @Activate private BundleContext context;

  @Override
  public String get() {
    Map<String, Callable<Object>> checks = new LinkedHashMap<>();
    checks.put(
        "dispatch",
        () ->
            List.of(
                subject.overloaded(1),
                subject.overloaded(1L),
                subject.overloaded("a", 2),
                subject.inherited(),
                subject.overridden(),
                subject.andThen(String::length).apply("x")));
    checks.put(
        "object methods",
        () ->
            List.of(
                subject.toString(),
                List.of(subject).contains(subject),
                new HashSet<>(List.of(subject)).contains(subject)));
    checks.put(
        "values",
        () ->
            subject.describe(
                List.of(
                    Optional.of(LocalDate.EPOCH),
                    new BigDecimal("1.50"),
                    new UUID(1, 2),
                    Path.of("a"),
                    new TreeMap<>(Map.of(1, 2)).keySet())));
    checks.put("arguments that are filled", this::filled);
    checks.put("identity", this::identity);
    checks.put("exception", this::exception);
    checks.put("callback", this::callback);
    checks.put("listener", this::listener);
    checks.put(
        "handle comes home", () -> keeper.isOwn(keeper.issue(7)) + " " + keeper.issue(8).number());
    checks.put(
        "iterator",
        () -> List.of(subject.countTo(3).next(), ((IntSupplier) subject.opaque()).getAsInt()));
    checks.put("stream", this::stream);
    checks.put("byte streams", this::byteStreams);
    checks.put("future", this::future);
    checks.put(
        "comparator",
        () ->
            subject.describe(
                Stream.of("bb", "a", "ccc")
                    .collect(
                        Collectors.toCollection(
                            () -> new TreeSet<>(Comparator.comparing(word -> -word.length()))))));
    checks.put("promise", this::promise);
    checks.put("prototype under a class", this::prototypes);
    checks.put("ranking", this::ranking);
    StringBuilder report = new StringBuilder();
    checks.forEach(
        (name, check) -> {
          try {
            report.append(name).append(": ").append(check.call()).append('\n');
          } catch (Exception e) {
            report.append(name).append(" THREW ").append(e).append('\n');
          }
        });
    return report.toString().strip();
  }

  /** What is too heavy to repeat under moves. */
  public String crowd() throws InterruptedException {
    return List.of(
            subject.describe(new byte[64 << 20]),
            together(64, () -> keeper.meet(64)),
            together(2000, () -> subject.apply("").length()))
        .toString();
  }

  public int nest(int depth) throws Exception {
    return depth == 0 ? 0 : 1 + subject.callBack(() -> nest(depth - 1));
  }

  public void churn(int tickets) {
    for (int i = 0; i < tickets; i++) {
      keeper.issue(i);
    }
  }

  public int alive() {
    System.gc();
    return keeper.ticketsAlive();
  }

  private static int together(int callers, Callable<Integer> call) throws InterruptedException {
    try (ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
      return threads.invokeAll(Collections.nCopies(callers, call)).stream()
          .mapToInt(Future::resultNow)
          .sum();
    }
  }

  private Object promise() throws Exception {
    Deferred<Integer> later = new Deferred<>();
    Promise<Integer> negated = subject.negated(later.getPromise());
    later.resolve(5);
    return negated.getValue();
  }

  private Object prototypes() {
    ServiceObjects<Meter> meters =
        context.getServiceObjects(context.getServiceReference(Meter.class));
    Meter first = meters.getService();
    Meter second = meters.getService();
    List<Object> seen =
        List.of(
            first.next(),
            first.describe(),
            second.next(),
            first.toString(),
            meters.getServiceReference().getBundle().getSymbolicName());
    meters.ungetService(first);
    meters.ungetService(second);
    return seen;
  }

  private Object ranking() throws Exception {
    ServiceTracker<Callable<?>, Callable<?>> tracker =
        new ServiceTracker<>(context, Callable.class.getName(), null);
    tracker.open();
    List<Object> best = new ArrayList<>();
    try (Keeper.Registration low = keeper.register("low", 1);
        Keeper.Registration _ = keeper.register("high", 2)) {
      best.add(tracker.getService().call());
      low.rank(3);
      best.add(tracker.getService().call());
    }
    best.add(tracker.size());
    tracker.close();
    return best;
  }

  private Object filled() {
    String[] words = {"a", "b"};
    int[][] rows = {{1}, {2}};
    ByteBuffer buffer = ByteBuffer.allocate(4).position(1);
    List<Integer> inner = new ArrayList<>(List.of(1));
    Map<String, List<Integer>> index = new TreeMap<>(Map.of("old", inner));
    Subject.Cell cell = new Subject.Cell("as it was");
    subject.fill(words, rows, buffer, index, cell);
    return Arrays.deepToString(
        new Object[] {words, rows, buffer.array(), buffer.position(), index, inner, cell.content});
  }

  private Object identity() {
    Subject.Cell last = new Subject.Cell("z");
    List<Subject.Cell> cells = Arrays.asList(last, new Subject.Cell("a"));
    subject.sortInPlace(cells);
    return List.of(cells.get(1) == last, subject.echo(last) == last, subject.echo(this) == this);
  }

  private Object exception() {
    try {
      subject.fail();
      return "returned";
    } catch (IllegalStateException e) {
      return List.of(
          e.getMessage(),
          e.getCause(),
          Arrays.stream(e.getStackTrace())
              .map(StackTraceElement::getMethodName)
              .toList()
              .containsAll(List.of("fail", "exception")));
    }
  }

  private synchronized Object callback() throws Exception {
    CONTEXT.set("the caller's");
    return subject.callBack(
        () -> subject.callBack(() -> CONTEXT.get() + " " + Thread.holdsLock(this)));
  }

  private Object listener() throws Exception {
    CompletableFuture<String> heard = new CompletableFuture<>();
    Consumer<String> listener = heard::complete;
    keeper.add(listener);
    keeper.announceLater("news");
    return List.of(heard.get(), keeper.remove(listener), keeper.remove(listener));
  }

  private Object stream() {
    AtomicBoolean closed = new AtomicBoolean();
    List<String> some;
    try (Stream<String> endless = subject.words(() -> closed.set(true))) {
      some = endless.limit(3).toList();
    }
    return some + " " + closed;
  }

  private Object byteStreams() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    subject.writeTo(out);
    return new String(
        subject.upperCase(new ByteArrayInputStream(out.toByteArray())).readAllBytes(), UTF_8);
  }

  private Object future() throws Exception {
    CompletableFuture<Integer> good = new CompletableFuture<>();
    CompletableFuture<Integer> bad = new CompletableFuture<>();
    CompletableFuture<Integer> doubled = subject.doubled(good);
    CompletableFuture<String> failed =
        subject.doubled(bad).handle((value, failure) -> failure.getCause().getMessage());
    boolean early = doubled.isDone();
    good.complete(21);
    bad.completeExceptionally(new IOException("no number"));
    return List.of(early, doubled.get(), failed.get());
  }
}
