/**
 * Internal. What every method shares: the solver's interface and DCatalyst's outer loop. A solver
 * is one agent's program; it knows neither gRPC nor protobuf.
 */
@NullMarked
package io.dcatalyst.engine.solver;

import org.jspecify.annotations.NullMarked;
