package org.composite.kernel;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;

/**
 * Apache Aries Blueprint, which must run in the same framework as the bundles that it serves. It is
 * installed when the first of them is, so that no other system sees its packages.
 */
final class Blueprint {
  private final Catalogue catalogue;
  private final List<Path> jars;
  private final List<Bundle> bundles = new ArrayList<>();

  Blueprint(Catalogue catalogue, List<Path> jars) {
    this.catalogue = catalogue;
    this.jars = jars;
  }

  static boolean isUsedBy(Bundle bundle) {
    Enumeration<String> files = bundle.getEntryPaths("OSGI-INF/blueprint/");
    return bundle.getHeaders("").get("Bundle-Blueprint") != null
        || (files != null
            && Collections.list(files).stream().anyMatch(file -> file.endsWith(".xml")));
  }

  void installIfUsedBy(Bundle bundle) throws BundleException {
    if (bundles.isEmpty() && isUsedBy(bundle)) {
      for (Path jar : jars) {
        bundles.add(catalogue.install(jar));
      }
      catalogue.resolve(bundles);
    }
  }

  /** What a domain must start before this bundle. */
  List<Bundle> extendersOf(Bundle bundle) {
    return isUsedBy(bundle) ? bundles : List.of();
  }
}
