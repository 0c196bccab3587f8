/**
 * Internal. What a run leaves for its user: the files of the output folder, the progress and the
 * summary.
 */
@NullMarked
package io.dcatalyst.launcher.output;

import org.jspecify.annotations.NullMarked;
