/** Internal. Bounds on the error of a model, from sums over all rows. */
@NullMarked
package io.dcatalyst.engine.certificate;

import org.jspecify.annotations.NullMarked;
