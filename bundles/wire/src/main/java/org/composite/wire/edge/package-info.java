/** Capabilities: the generated classes between a client and a service, and their counters. */
@NullMarked
package org.composite.wire.edge;

import org.jspecify.annotations.NullMarked;
