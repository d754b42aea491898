package org.composite.wire.edge;

import org.composite.wire.channel.Route;

/** Every generated stub has this, under a name that no service's interface will. */
public interface Stub {
  Route composite$route();
}
