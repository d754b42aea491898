package org.composite.wire.control;

import java.util.Map;

/**
 * One configuration of Configuration Admin.
 *
 * @param pid {@code FACTORY~NAME} for that of a factory
 */
public record Configuration(String pid, boolean deleted, Map<String, Object> properties) {}
