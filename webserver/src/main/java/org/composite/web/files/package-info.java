/** Static content. */
@NullMarked
package org.composite.web.files;

import org.jspecify.annotations.NullMarked;
