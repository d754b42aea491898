/** {@code bin/composite}: it becomes the kernel, or talks to one that runs. */
@NullMarked
package org.composite.launcher;

import org.jspecify.annotations.NullMarked;
