package org.composite.web.api;

import org.osgi.annotation.versioning.ConsumerType;

/** A generator of content. Register one with {@link #PREFIX} to serve the paths that begin so. */
@ConsumerType
public interface ContentSource extends ContentLookup {
  /** The service property that holds a source's prefix. The longest that matches wins. */
  String PREFIX = "content.prefix";
}
