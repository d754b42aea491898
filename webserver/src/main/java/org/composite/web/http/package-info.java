/** The HTTP parser: HTTP/1.0 and 1.1, by RFC 9110 and 9112. */
@NullMarked
package org.composite.web.http;

import org.jspecify.annotations.NullMarked;
