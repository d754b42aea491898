/** The agent in a protection domain: it runs Felix, and carries out the kernel's orders. */
@NullMarked
package org.composite.domain;

import org.jspecify.annotations.NullMarked;
