/** The peer: the same service, over a Unix socket. */
@NullMarked
package org.composite.bench.socket;

import org.jspecify.annotations.NullMarked;
