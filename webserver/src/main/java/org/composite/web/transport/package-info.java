/** The transport over Linux's sockets. */
@NullMarked
package org.composite.web.transport;

import org.jspecify.annotations.NullMarked;
