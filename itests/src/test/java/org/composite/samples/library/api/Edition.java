package org.composite.samples.library.api;

import org.osgi.framework.FrameworkUtil;

/** A library class that reports the version of the bundle it was loaded from. */
public final class Edition {
  private Edition() {}

  public static String number() {
    return FrameworkUtil.getBundle(Edition.class).getVersion().toString();
  }
}
