/** Internal. Cross-validation: many fits that share their rounds, and the choice among them. */
@NullMarked
package io.dcatalyst.engine.cv;

import org.jspecify.annotations.NullMarked;
