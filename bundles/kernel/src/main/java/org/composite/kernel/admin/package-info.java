/** What the kernel offers to the shell. It exists only in the kernel's own framework. */
@Export
@Version("1.0.0")
@NullMarked
package org.composite.kernel.admin;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
