/**
 * A lasso with more features than rows, solved on a few features at a time, as in celer (Massias,
 * Gramfort and Salmon, 2018). It wraps a solver, and knows nothing of how that works.
 */
@NullMarked
package io.dcatalyst.engine.solver.workingset;

import org.jspecify.annotations.NullMarked;
