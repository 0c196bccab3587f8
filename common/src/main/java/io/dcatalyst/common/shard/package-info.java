/** Internal. An agent's rows in the form that it computes on, and the products with them. */
@NullMarked
package io.dcatalyst.common.shard;

import org.jspecify.annotations.NullMarked;
