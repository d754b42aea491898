package org.composite.bench.api;

/** About the least that a service can do and still be checked. */
public interface Successor {
  int next(int number);
}
