package org.composite.wire.value;

import org.composite.wire.control.BundleSpec;

/** The classes of one domain, named so that another domain finds the same ones. */
public interface ClassSpace {
  /** The origin of a class that no other domain could load, such as a proxy's. */
  long NOWHERE = -1;

  /** The {@link BundleSpec#id} of the bundle that defines a class. */
  long originOf(Class<?> type);

  Class<?> load(long origin, String name) throws ClassNotFoundException;
}
