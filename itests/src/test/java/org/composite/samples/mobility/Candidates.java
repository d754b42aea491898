package org.composite.samples.mobility;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Components that differ in one way each. A test bundle declares one of them at a time. */
public final class Candidates {
  private Candidates() {}

  public record Rate(String name, BigDecimal share) {}

  public static final class Basket {
    int items;
  }

  @Component
  public static final class Constants implements Supplier<String> {
    private static final List<String> WORDS = List.of("a", "b");
    private static final Rate RATE = new Rate("vat", BigDecimal.ONE);

    @Override
    public String get() {
      Basket basket = new Basket();
      basket.items += WORDS.size();
      return RATE.name() + basket.items;
    }
  }

  @Component
  public static final class Configured implements Supplier<String> {
    private String greeting;
    private Runnable task;

    @Activate
    void activate(Map<String, Object> properties) {
      greeting = String.valueOf(properties.get("greeting"));
    }

    @Reference
    void setTask(Runnable task) {
      this.task = task;
    }

    @Override
    public String get() {
      task.run();
      return greeting;
    }
  }

  @Component
  public static final class Counts implements IntSupplier {
    private int count;

    @Override
    public int getAsInt() {
      return ++count;
    }
  }

  @Component
  public static final class CountsInALambda implements Supplier<IntSupplier> {
    private int count;

    @Override
    public IntSupplier get() {
      return () -> ++count;
    }
  }

  @Component
  public static final class Caches implements UnaryOperator<String> {
    private final Map<String, String> seen = new HashMap<>();

    @Override
    public String apply(String key) {
      return seen.put(key, key);
    }
  }

  public static final class Helper {
    static long total;

    private Helper() {}

    static long add() {
      return ++total;
    }
  }

  @Component
  public static final class UsesAStatic implements LongSupplier {
    @Override
    public long getAsLong() {
      return Helper.add();
    }
  }

  @Component
  public static final class HoldsAMutableObject implements IntSupplier {
    private final Basket basket = new Basket();

    @Override
    public int getAsInt() {
      return ++basket.items;
    }
  }

  @Component
  public static final class StartsAThread implements Runnable {
    @Override
    public void run() {
      Thread.startVirtualThread(() -> {});
    }
  }

  @Component
  public static final class WritesAFile implements Callable<Path> {
    @Override
    public Path call() throws IOException {
      return Files.createTempFile("state", "");
    }
  }
}
