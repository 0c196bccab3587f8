/** Internal. The methods that the paper compares against. */
@NullMarked
package io.dcatalyst.engine.solver.baseline;

import org.jspecify.annotations.NullMarked;
