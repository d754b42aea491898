/** The services of {@code org.composite.api}, as a domain provides them to its residents. */
@NullMarked
package org.composite.domain.runtime;

import org.jspecify.annotations.NullMarked;
