package org.composite.wire.value;

import static java.util.Objects.requireNonNull;

import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import org.composite.wire.control.BundleSpec;
import org.composite.wire.control.ComponentSpec;

/** The component at the other end of an edge, which decides what can be copied to it. */
public final class Audience {
  private static final int MAX_IDLE_CODECS = 8;

  private final ClassSpace classes;
  private final Set<Long> closure;
  private final String name;

  /** Codecs remember classes. Keeping them here lets those go when the edge does. */
  private final Queue<GraphCodec> idleCodecs = new ArrayBlockingQueue<>(MAX_IDLE_CODECS);

  public Audience(ClassSpace classes, ComponentSpec component) {
    this.classes = classes;
    this.closure = Set.copyOf(component.closure());
    this.name = component.name();
  }

  public String name() {
    return name;
  }

  ClassSpace classes() {
    return classes;
  }

  boolean canLoad(Class<?> type) {
    long origin = classes.originOf(type);
    return !type.isHidden() && (origin == BundleSpec.SYSTEM || closure.contains(origin));
  }

  /** The class itself, or else the nearest superclass that the audience can load. */
  Class<?> nearestLoadable(Class<?> type) {
    return canLoad(type) ? type : nearestLoadable(requireNonNull(type.getSuperclass()));
  }

  GraphCodec borrowCodec() {
    GraphCodec idle = idleCodecs.poll();
    return idle != null ? idle : new GraphCodec(this);
  }

  void giveBack(GraphCodec codec) {
    codec.reset();
    idleCodecs.offer(codec);
  }
}
