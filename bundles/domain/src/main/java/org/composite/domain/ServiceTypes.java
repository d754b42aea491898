package org.composite.domain;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.composite.wire.control.ServiceSpec;
import org.composite.wire.edge.ServiceType;
import org.osgi.framework.Bundle;

/** Lets services with the same interfaces share their generated stubs and skeletons. */
final class ServiceTypes {
  private final Map<List<Class<?>>, ServiceType> types = new ConcurrentHashMap<>();

  ServiceType of(ServiceSpec service, Bundle classSpace) throws ClassNotFoundException {
    List<Class<?>> interfaces = new ArrayList<>();
    for (String name : service.interfaces()) {
      interfaces.add(classSpace.loadClass(name));
    }
    return types.computeIfAbsent(interfaces, ServiceType::new);
  }

  /** Lets go of the classes of uninstalled bundles. */
  void clear() {
    types.clear();
  }
}
