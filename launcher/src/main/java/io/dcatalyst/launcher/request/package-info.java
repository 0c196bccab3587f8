/** Internal. Turns options into a run's request, for the command line and the Java API alike. */
@NullMarked
package io.dcatalyst.launcher.request;

import org.jspecify.annotations.NullMarked;
