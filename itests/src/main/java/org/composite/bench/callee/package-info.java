/** The service that is timed. */
@NullMarked
package org.composite.bench.callee;

import org.jspecify.annotations.NullMarked;
