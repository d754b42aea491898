/** Runs the real image for tests and benchmarks. */
@NullMarked
package org.composite.harness;

import org.jspecify.annotations.NullMarked;
