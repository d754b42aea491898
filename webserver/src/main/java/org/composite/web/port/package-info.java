/** The port manager. */
@NullMarked
package org.composite.web.port;

import org.jspecify.annotations.NullMarked;
