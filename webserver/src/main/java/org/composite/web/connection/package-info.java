/** The connection manager. */
@NullMarked
package org.composite.web.connection;

import org.jspecify.annotations.NullMarked;
