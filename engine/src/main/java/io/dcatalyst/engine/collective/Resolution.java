package io.dcatalyst.engine.collective;

import io.dcatalyst.common.InputException;
import java.util.Arrays;

/** Refuses data so small that masked sums, which round to a fixed unit, would lose its digits. */
public final class Resolution {
  private static final double UNIT = Math.scalb(1.0, -FixedPoint.FRACTION_BITS);

  /** A total of squares must keep thirteen digits. */
  private static final double LEAST = Math.scalb(UNIT, 44);

  private Resolution() {}

  /** This site's terms for a sum of squares: those that are not 0 will not be rounded to 0. */
  public static double[] terms(double... squares) {
    return Arrays.stream(squares).map(square -> square == 0 ? 0 : Math.max(square, UNIT)).toArray();
  }

  public static void require(double[] totals) {
    if (Arrays.stream(totals).anyMatch(total -> total > 0 && total < LEAST)) {
      throw new InputException(
          "--masked would lose the digits of a column whose values are all below about 1e-9; multiply it by a power of ten");
    }
  }
}
