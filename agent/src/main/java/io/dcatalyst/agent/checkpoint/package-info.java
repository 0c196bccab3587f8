/** Internal. Saved states of a job, and the file format that holds them. */
@NullMarked
package io.dcatalyst.agent.checkpoint;

import org.jspecify.annotations.NullMarked;
