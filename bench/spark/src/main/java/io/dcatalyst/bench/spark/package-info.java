/** Internal. Spark MLlib, run as a command. */
@NullMarked
package io.dcatalyst.bench.spark;

import org.jspecify.annotations.NullMarked;
