/**
 * Internal. The constants that the paper takes as given, worked out by the agents among themselves.
 */
@NullMarked
package io.dcatalyst.engine.solver.constants;

import org.jspecify.annotations.NullMarked;
