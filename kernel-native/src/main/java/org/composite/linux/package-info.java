/** The Java side of the C shim: shared memory, futexes, descriptors, processes and CPUs. */
@NullMarked
package org.composite.linux;

import org.jspecify.annotations.NullMarked;
