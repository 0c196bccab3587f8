/**
 * Internal. The keys and masks of {@code --masked}: the pairwise masking of Bonawitz et al. (2017),
 * without their server and their recovery from dropouts. The sums are in {@code collective}.
 */
@NullMarked
package io.dcatalyst.engine.masking;

import org.jspecify.annotations.NullMarked;
