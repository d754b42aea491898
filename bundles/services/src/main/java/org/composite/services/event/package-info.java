/** The event manager component. */
@NullMarked
package org.composite.services.event;

import org.jspecify.annotations.NullMarked;
