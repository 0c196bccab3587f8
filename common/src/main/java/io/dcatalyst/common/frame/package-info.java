/** Internal. A site's table in an agent's memory, and the form in which it travels there. */
@NullMarked
package io.dcatalyst.common.frame;

import org.jspecify.annotations.NullMarked;
