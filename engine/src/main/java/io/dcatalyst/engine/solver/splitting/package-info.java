/**
 * Internal. The solver for wide sparse data: consensus splitting, in which an agent holds only its
 * own features and works hard on its own rows between two sums. docs/wide.md has the formulas.
 */
@NullMarked
package io.dcatalyst.engine.solver.splitting;

import org.jspecify.annotations.NullMarked;
