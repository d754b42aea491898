/** What the bundles of the calls benchmark share. */
@NullMarked
package org.composite.bench.api;

import org.jspecify.annotations.NullMarked;
