package io.dcatalyst.launcher.report;

import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.launcher.regression.TermRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The range of coefficients that a forest plot shows, which always holds 0.
 *
 * @param ratios whether the ticks are labelled with exponentials, which makes the scale logarithmic
 */
record ForestAxis(double from, double to, boolean ratios) {
  /** An interval that reaches this many times as far as most is cut off, to keep those legible. */
  private static final double OUTLYING = 3;

  private static final int MOST_TICKS = 8;

  record Tick(double at, String label) {}

  static ForestAxis of(List<TermRow> rows, boolean ratios) {
    double[] ends =
        rows.stream()
            .flatMapToDouble(row -> DoubleStream.of(row.lower(), row.estimate(), row.upper()))
            .filter(Double::isFinite)
            .toArray();
    double[] sizes = Arrays.stream(ends).map(Math::abs).filter(size -> size > 0).sorted().toArray();
    if (sizes.length == 0) {
      return new ForestAxis(-1, 1, ratios);
    }
    double reach = Math.min(OUTLYING * sizes[sizes.length * 9 / 10], ratios ? 200 : 1e300);
    double from = Math.max(-reach, Math.min(0, Arrays.stream(ends).min().orElseThrow()));
    double to = Math.min(reach, Math.max(0, Arrays.stream(ends).max().orElseThrow()));
    double margin = (to - from) / 25;
    return new ForestAxis(from - margin, to + margin, ratios);
  }

  /** From 0 at the left end to 1 at the right, and no further. */
  double share(double coefficient) {
    return Math.max(0, Math.min(1, (coefficient - from) / (to - from)));
  }

  List<Tick> ticks() {
    if (!ratios) {
      return evenly(from, to).mapToObj(at -> new Tick(at, label(at))).toList();
    }
    double decades = (to - from) / Math.log(10);
    DoubleStream values = decades < 0.8 ? evenly(Math.exp(from), Math.exp(to)) : byDecade(decades);
    List<Tick> ticks = new ArrayList<>();
    values.forEach(value -> ticks.add(new Tick(Math.log(value), label(value))));
    ticks.removeIf(tick -> !(tick.at() >= from && tick.at() <= to));
    return ticks;
  }

  private static String label(double value) {
    return Decimals.significant(value, 6).replace("-", "−");
  }

  private DoubleStream byDecade(double decades) {
    double[] leading = decades < 2.7 ? new double[] {1, 2, 5} : new double[] {1};
    double step = Math.ceil(decades / 6);
    double first = step * Math.floor(from / Math.log(10) / step);
    return DoubleStream.iterate(first, power -> power <= to / Math.log(10), power -> power + step)
        .flatMap(power -> Arrays.stream(leading).map(digit -> digit * Math.pow(10, power)));
  }

  /** Multiples of 1, 2 or 5 times a power of ten; fewer where their labels are long. */
  private static DoubleStream evenly(double from, double to) {
    double least = (to - from) / (to - from < 0.01 || to - from > 1e4 ? 4 : MOST_TICKS);
    double unit = Math.pow(10, Math.floor(Math.log10(least)));
    double step =
        unit * DoubleStream.of(1, 2, 5).filter(d -> d * unit >= least).findFirst().orElse(10);
    return DoubleStream.iterate(Math.ceil(from / step), i -> i * step <= to, i -> i + 1)
        .limit(MOST_TICKS + 1)
        .map(i -> i * step);
  }
}
