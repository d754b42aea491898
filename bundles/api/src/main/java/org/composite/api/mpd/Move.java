package org.composite.api.mpd;

import java.util.List;

/**
 * One change of placement.
 *
 * @param reason what {@code composite:why} and the log will say
 */
public record Move(Kind kind, List<String> components, String reason) {
  /** The two primitives of the thesis, each widened to a set. */
  public enum Kind {
    /** Joins the domains of all the components. */
    MERGE,
    /** Parts the components, which share a domain, from the rest of it. */
    SPLIT
  }

  public Move {
    components = List.copyOf(components);
  }
}
