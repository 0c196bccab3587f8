/** Internal. What agents compute together over rounds: gossip, exact sums and floods. */
@NullMarked
package io.dcatalyst.engine.collective;

import org.jspecify.annotations.NullMarked;
