package org.composite.bench.callee;

import org.composite.bench.api.Successor;
import org.osgi.service.component.annotations.Component;

/** Stateless, so that it can be merged with its caller. */
@Component
public final class Callee implements Successor {
  @Override
  public int next(int number) {
    return number + 1;
  }
}
