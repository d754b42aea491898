/** Mutable Protection Domains: what a placement policy sees, and the moves that it may ask for. */
@Export
@Version("1.0.0")
@NullMarked
package org.composite.api.mpd;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
