/** The timed-block component. */
@NullMarked
package org.composite.services.timedblock;

import org.jspecify.annotations.NullMarked;
