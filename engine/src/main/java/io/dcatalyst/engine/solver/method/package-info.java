/** Internal. What the paper's methods and its baselines are built from. */
@NullMarked
package io.dcatalyst.engine.solver.method;

import org.jspecify.annotations.NullMarked;
