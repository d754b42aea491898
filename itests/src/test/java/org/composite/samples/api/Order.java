package org.composite.samples.api;

import java.util.List;
import java.util.Map;

public record Order(String customer, List<Line> lines, Map<String, Integer> stock) {
  /** Neither serializable nor constructible without arguments. */
  public static final class Line {
    public final String item;
    public final double price;

    public Line(String item, double price) {
      this.item = item;
      this.price = price;
    }
  }
}
