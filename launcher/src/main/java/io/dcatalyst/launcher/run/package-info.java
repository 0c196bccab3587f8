/**
 * Internal. One training run from the launcher's side, without a command line: {@link
 * io.dcatalyst.launcher.run.Training} hands the job to a cluster, watches it and collects the
 * result.
 */
@NullMarked
package io.dcatalyst.launcher.run;

import org.jspecify.annotations.NullMarked;
