package org.composite.shell;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.felix.service.command.Converter;
import org.jspecify.annotations.Nullable;

/** What a command returns: data for a script, and aligned columns once printed. */
public record Table(List<String> headings, List<List<Object>> rows) {
  static <T> Table of(Collection<T> items, List<String> headings, Function<T, List<Object>> cells) {
    return new Table(headings, items.stream().map(cells).toList());
  }

  /** Numbers go to the right of their column, and the rest to the left. */
  @Override
  public String toString() {
    List<List<?>> lines = new ArrayList<>(List.of(headings));
    lines.addAll(rows);
    StringJoiner format = new StringJoiner("  ");
    for (int i = 0; i < headings.size(); i++) {
      int column = i;
      int width =
          lines.stream().mapToInt(line -> line.get(column).toString().length()).max().orElseThrow();
      format.add(
          (rows.stream().anyMatch(row -> row.get(column) instanceof Number) ? "%" : "%-")
              + width
              + "s");
    }
    return lines.stream()
        .map(line -> format.toString().formatted(line.toArray()).stripTrailing())
        .collect(Collectors.joining("\n"));
  }

  /** Without it Gogo would list a table's accessors. */
  static final class Printer implements Converter {
    @Override
    public @Nullable Object convert(Class<?> type, Object value) {
      return null;
    }

    @Override
    public @Nullable CharSequence format(Object value, int level, Converter escape) {
      return value instanceof Table ? value.toString() : null;
    }
  }
}
