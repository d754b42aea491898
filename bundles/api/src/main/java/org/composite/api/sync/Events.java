package org.composite.api.sync;

import org.composite.api.Blocking;
import org.composite.api.Deadline;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Edge-triggered notification. A consumer waits on a group of events, and producers trigger them.
 * Triggers of an event that is already pending merge into one. Ids are positive. Thread-safe.
 */
@ProviderType
public interface Events {
  int MAX_GROUPS = 256;
  int MAX_EVENTS = 65_536;

  /** The most values that one {@link #await} returns. */
  int MAX_BATCH = 256;

  /** Throws {@link IllegalStateException} if {@link #MAX_GROUPS} exist. */
  int createGroup();

  /**
   * Adds an event to a group. {@link #await} reports it as {@code value}.
   *
   * @throws IllegalStateException if {@link #MAX_EVENTS} exist
   */
  int create(int group, int value);

  /** Ignores events that have been freed, since a producer cannot know. */
  void trigger(int... events);

  /** Returns the values of the pending events, oldest first: none after the {@link Deadline}. */
  @Blocking
  int[] await(int group, long deadline) throws InterruptedException;

  void free(int event);
}
