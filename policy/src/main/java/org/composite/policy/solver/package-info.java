/** Placement policies and what they compute with. Plain Java, with no OSGi and no clock. */
@NullMarked
package org.composite.policy.solver;

import org.jspecify.annotations.NullMarked;
