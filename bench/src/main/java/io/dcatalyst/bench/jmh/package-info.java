/** Internal. Microbenchmarks of the kernels, the parser and a gossip round, each with its peer. */
@NullMarked
package io.dcatalyst.bench.jmh;

import org.jspecify.annotations.NullMarked;
