package org.composite.wire.channel;

/** Where a stub's calls go. */
public interface Route {
  /** Takes a channel for one call of a method, by its number. */
  Call begin(int method);
}
