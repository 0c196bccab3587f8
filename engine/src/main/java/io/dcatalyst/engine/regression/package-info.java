/**
 * Internal. Maximum likelihood and its standard errors, by Newton's method on exact sums. Start
 * reading at {@code StudyFit}.
 *
 * <p>Whatever comes from rows travels as a sum, and every decision is made from sums alone, in
 * plain loops.
 */
@NullMarked
package io.dcatalyst.engine.regression;

import org.jspecify.annotations.NullMarked;
