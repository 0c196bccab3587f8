/** Internal. A regression's table: its tests and intervals, and its forms as text and as CSV. */
@NullMarked
package io.dcatalyst.launcher.regression;

import org.jspecify.annotations.NullMarked;
