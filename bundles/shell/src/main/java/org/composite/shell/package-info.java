/**
 * The operator's side of the kernel: Gogo commands, the shell's socket, settings and {@code
 * deploy/}.
 */
@NullMarked
package org.composite.shell;

import org.jspecify.annotations.NullMarked;
