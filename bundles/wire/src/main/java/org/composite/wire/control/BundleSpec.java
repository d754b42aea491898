package org.composite.wire.control;

import java.util.List;

/**
 * A bundle for a domain to install.
 *
 * @param id its id in the kernel's framework, which no other bundle or version ever has
 * @param providers the bundles that the kernel wired it to, so that every domain wires it alike
 */
public record BundleSpec(long id, String path, List<Long> providers) {
  /** The id of the system bundle, which stands for the JDK and the API. */
  public static final long SYSTEM = 0;
}
