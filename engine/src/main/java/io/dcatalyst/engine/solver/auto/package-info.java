/**
 * Internal. The default solver: DCatalyst around a SONATA that learns its surrogate and its damping
 * as it goes. See docs/auto.md.
 */
@NullMarked
package io.dcatalyst.engine.solver.auto;

import org.jspecify.annotations.NullMarked;
