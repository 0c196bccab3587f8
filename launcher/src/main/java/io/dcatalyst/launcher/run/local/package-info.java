/** Internal. Agents that the launcher starts itself: as threads, or as a JVM each. */
@NullMarked
package io.dcatalyst.launcher.run.local;

import org.jspecify.annotations.NullMarked;
