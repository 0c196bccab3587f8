/**
 * Internal. Runs a job until it ends, going back to a checkpoint that all hold whenever an agent
 * restarts.
 */
@NullMarked
package io.dcatalyst.agent.recovery;

import org.jspecify.annotations.NullMarked;
