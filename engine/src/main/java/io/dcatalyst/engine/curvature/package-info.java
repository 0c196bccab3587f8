/**
 * Internal. Hessians summed over all agents, kept about the columns' means, and solves with them.
 */
@NullMarked
package io.dcatalyst.engine.curvature;

import org.jspecify.annotations.NullMarked;
