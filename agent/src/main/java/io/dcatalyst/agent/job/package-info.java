/**
 * Internal. An agent's life from job to job, and its state folder. The same for threads and for
 * processes.
 */
@NullMarked
package io.dcatalyst.agent.job;

import org.jspecify.annotations.NullMarked;
