/** Internal. The methods that the paper puts inside its outer loop. */
@NullMarked
package io.dcatalyst.engine.solver.paper;

import org.jspecify.annotations.NullMarked;
