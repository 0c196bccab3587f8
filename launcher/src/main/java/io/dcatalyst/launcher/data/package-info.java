/** Internal. The data that a user names, and how it is dealt out to agents. */
@NullMarked
package io.dcatalyst.launcher.data;

import org.jspecify.annotations.NullMarked;
