/** Internal. The methods that the paper compares against. */
@NullMarked
package io.dcatalyst.agent.solver.baseline;

import org.jspecify.annotations.NullMarked;
