/** Internal. The hot loops over plain arrays, with SIMD where the JVM offers it. */
@NullMarked
package io.dcatalyst.common.kernel;

import org.jspecify.annotations.NullMarked;
