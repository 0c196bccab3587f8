/** Internal. The objective: losses, penalties, and one agent's part of their sum. */
@NullMarked
package io.dcatalyst.common.problem;

import org.jspecify.annotations.NullMarked;
