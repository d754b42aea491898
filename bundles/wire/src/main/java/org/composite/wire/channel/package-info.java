/** Calls between domains, over shared pages and futexes. */
@NullMarked
package org.composite.wire.channel;

import org.jspecify.annotations.NullMarked;
