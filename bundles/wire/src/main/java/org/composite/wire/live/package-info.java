/** Objects that stay in their domain, while others call them through proxies. */
@NullMarked
package org.composite.wire.live;

import org.jspecify.annotations.NullMarked;
