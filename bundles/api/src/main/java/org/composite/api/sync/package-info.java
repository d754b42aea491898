/**
 * Locks, events and timed waits that work across moves. The interfaces are services, each provided
 * by a component of its own; the classes are libraries that run in their client.
 */
@Export
@Version("1.0.0")
@NullMarked
package org.composite.api.sync;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
