/** Logical threads, the instances that they run in, and how a move ends their waits. */
@NullMarked
package org.composite.wire.thread;

import org.jspecify.annotations.NullMarked;
