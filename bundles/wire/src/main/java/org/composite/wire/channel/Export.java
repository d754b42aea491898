package org.composite.wire.channel;

import java.util.List;
import java.util.Set;
import org.composite.wire.thread.Tenancy;
import org.composite.wire.value.Audience;

/**
 * A service object as the provider's domain holds it for one edge.
 *
 * @param callers the domains that were granted the edge
 * @param audience the edge's client
 */
public record Export(
    Tenancy instance,
    Object service,
    List<Operation> operations,
    Skeleton skeleton,
    Set<Integer> callers,
    Audience audience) {}
