/** The client that does the timing. */
@NullMarked
package org.composite.bench.caller;

import org.jspecify.annotations.NullMarked;
