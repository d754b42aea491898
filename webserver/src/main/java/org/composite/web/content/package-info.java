/** The content manager. */
@NullMarked
package org.composite.web.content;

import org.jspecify.annotations.NullMarked;
