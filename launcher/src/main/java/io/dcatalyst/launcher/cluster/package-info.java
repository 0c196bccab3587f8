/**
 * Internal. Agents that are already running: their cluster file, and jobs that outlive a launcher.
 */
@NullMarked
package io.dcatalyst.launcher.cluster;

import org.jspecify.annotations.NullMarked;
