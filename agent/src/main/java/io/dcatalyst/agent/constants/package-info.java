/**
 * Internal. The constants that the paper takes as given, worked out by the agents among themselves.
 */
@NullMarked
package io.dcatalyst.agent.constants;

import org.jspecify.annotations.NullMarked;
