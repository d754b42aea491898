/** The file descriptor layer. */
@NullMarked
package org.composite.web.fd;

import org.jspecify.annotations.NullMarked;
