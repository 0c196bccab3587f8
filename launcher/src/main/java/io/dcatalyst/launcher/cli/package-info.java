/** Internal. The commands: their flags, help and exit codes. */
@NullMarked
package io.dcatalyst.launcher.cli;

import org.jspecify.annotations.NullMarked;
