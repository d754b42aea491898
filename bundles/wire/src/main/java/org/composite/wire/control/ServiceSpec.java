package org.composite.wire.control;

import java.util.List;
import java.util.Map;
import org.osgi.framework.Constants;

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
    Map<String, Object> properties) {
  public boolean isPrototype() {
    return Constants.SCOPE_PROTOTYPE.equals(properties.get(Constants.SERVICE_SCOPE));
  }

  public ServiceSpec providedBy(ComponentSpec other) {
    return new ServiceSpec(id, other, key, interfaces, properties);
  }
}
