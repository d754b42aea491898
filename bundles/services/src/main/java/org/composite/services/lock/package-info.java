/** The lock component. */
@NullMarked
package org.composite.services.lock;

import org.jspecify.annotations.NullMarked;
