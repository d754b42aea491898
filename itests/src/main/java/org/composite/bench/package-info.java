/** {@code itests/bench}: each benchmark measures all of its rows in one run of the image. */
@NullMarked
package org.composite.bench;

import org.jspecify.annotations.NullMarked;
