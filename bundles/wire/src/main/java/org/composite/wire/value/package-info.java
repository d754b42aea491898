/** How values are laid out in a channel: flat ones directly, object graphs through Kryo. */
@NullMarked
package org.composite.wire.value;

import org.jspecify.annotations.NullMarked;
