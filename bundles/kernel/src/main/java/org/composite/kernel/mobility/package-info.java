/** Decides from a bundle's bytecode, without running any, whether it can move and lose nothing. */
@NullMarked
package org.composite.kernel.mobility;

import org.jspecify.annotations.NullMarked;
