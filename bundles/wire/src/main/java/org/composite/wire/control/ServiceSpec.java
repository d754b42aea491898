package org.composite.wire.control;

import java.util.List;
import java.util.Map;

/**
 * A service as other domains see it.
 *
 * @param key what tells it from its component's other services, the same in every instance
 */
public record ServiceSpec(
    long id,
    ComponentSpec provider,
    String key,
    List<String> interfaces,
    Map<String, Object> properties) {}
