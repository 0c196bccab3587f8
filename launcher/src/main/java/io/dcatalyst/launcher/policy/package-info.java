/** Internal. The file of {@code agent --policy}. */
@NullMarked
package io.dcatalyst.launcher.policy;

import org.jspecify.annotations.NullMarked;
