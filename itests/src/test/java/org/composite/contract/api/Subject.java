package org.composite.contract.api;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.osgi.util.promise.Promise;

/** A stateless service with a method for each kind of thing that can pass through a call. */
public interface Subject extends Function<String, String> {
  /** A plain object that the callee changes. */
  final class Cell {
    public Object content;

    public Cell(Object content) {
      this.content = content;
    }
  }

  String overloaded(int number);

  String overloaded(long number);

  String overloaded(Object... things);

  default String inherited() {
    return "default " + overloaded(1);
  }

  default String overridden() {
    return "default";
  }

  Object echo(Object value);

  String describe(Object value);

  void fill(
      String[] words, int[][] rows, ByteBuffer buffer, Map<String, List<Integer>> index, Cell cell);

  void sortInPlace(List<Cell> cells);

  void fail();

  <T> T callBack(Callable<T> callback) throws Exception;

  Iterator<Integer> countTo(int last);

  Stream<String> words(Runnable onClose);

  Object opaque();

  InputStream upperCase(InputStream in) throws IOException;

  void writeTo(OutputStream out) throws IOException;

  Promise<Integer> negated(Promise<Integer> later);

  CompletableFuture<Integer> doubled(CompletableFuture<Integer> later);
}
