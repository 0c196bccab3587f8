/** Internal. One solver run on one problem, until its certificate passes. */
@NullMarked
package io.dcatalyst.engine.fit;

import org.jspecify.annotations.NullMarked;
