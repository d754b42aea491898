/** The MPD manager: the component that watches the counters and asks the kernel for moves. */
@NullMarked
package org.composite.policy.manager;

import org.jspecify.annotations.NullMarked;
