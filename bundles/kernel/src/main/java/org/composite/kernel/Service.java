package org.composite.kernel;

import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.composite.wire.control.ServiceSpec;

/** A service of a component's current instance. It keeps its identity through moves. */
final class Service {
  Component provider;
  final Set<Domain> offeredTo = new HashSet<>();
  ServiceSpec spec;

  Service(Component provider, ServiceSpec spec) {
    this.provider = provider;
    this.spec = spec;
  }

  /**
   * Whether another version gets the service's interfaces from the same bundles, and not itself.
   */
  boolean canBeProvidedBy(Component next) {
    return spec.interfaces().stream()
        .allMatch(
            name -> Objects.equals(provider.wiring.sourceOf(name), next.wiring.sourceOf(name)));
  }

  /** Whether a component shares one of its interfaces with the provider. */
  boolean isVisibleTo(Component client) {
    return !client.name().equals(provider.name())
        && spec.interfaces().stream()
            .anyMatch(
                name ->
                    client.wiring.sourceOf(name) instanceof Long source
                        ? source.equals(provider.wiring.sourceOf(name))
                        : client.wiring.importsDynamically());
  }
}
