/**
 * The supervisor. It starts domains, keeps the tables of components, services and edges, and moves
 * components when told to. It runs no user code, holds no policy and is on no call's path.
 *
 * <p>Two locks order everything. The monitor of {@link org.composite.kernel.Tables} guards all
 * state and is never held while waiting for a domain. {@code Tables.change} lets one deploy or move
 * run at a time, and is.
 */
@NullMarked
package org.composite.kernel;

import org.jspecify.annotations.NullMarked;
