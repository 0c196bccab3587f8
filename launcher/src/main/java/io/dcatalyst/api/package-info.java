/**
 * DCatalyst as a library. Start at {@link io.dcatalyst.api.Trainer}:
 *
 * <pre>{@code
 * TrainingResult result = Trainer.create().l1(1e-4).intercept().train(Dataset.file(path));
 * double label = result.model().predict(new double[] {0.5, 0, 1});
 * }</pre>
 *
 * <p>This package and {@code io.dcatalyst.spi} are the public ones: later releases only add to
 * them. Every other package is internal, and may change.
 */
@NullMarked
package io.dcatalyst.api;

import org.jspecify.annotations.NullMarked;
