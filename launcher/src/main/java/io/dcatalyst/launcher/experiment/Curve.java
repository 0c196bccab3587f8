package io.dcatalyst.launcher.experiment;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** What was measured of one method on one problem. */
record Curve(String label, String overrides, List<Point> points) {
  /**
   * One measurement.
   *
   * @param steps iterations; for DCatalyst, those of the inner method
   * @param bytes sent by all agents together
   * @param passes single-row gradients of all agents together, over the number of rows
   * @param seconds of processor time, on all agents together
   * @param moreau the Moreau-envelope measure, or NaN where it was not taken
   */
  record Point(
      long steps,
      long rounds,
      long bytes,
      double passes,
      double seconds,
      double error,
      double moreau) {}

  /** What an error can be plotted against. */
  enum Cost {
    ROUNDS("rounds"),
    PASSES("passes over the data"),
    STEPS("iterations");

    final String unit;

    Cost(String unit) {
      this.unit = unit;
    }

    double of(Point point) {
      return switch (this) {
        case ROUNDS -> (double) point.rounds;
        case PASSES -> point.passes;
        case STEPS -> (double) point.steps;
      };
    }
  }

  double[] column(ToDoubleFunction<Point> field) {
    return points.stream().mapToDouble(field).toArray();
  }

  Point last() {
    return points.get(points.size() - 1);
  }

  boolean diverged() {
    return !(last().error <= points.get(0).error);
  }

  /** The error's fitted exponent in rounds, between two shares of the run. */
  double exponent(double from, double to) {
    double all = (double) last().rounds;
    List<Point> part =
        points.stream()
            .filter(p -> from * all <= (double) p.rounds && (double) p.rounds <= to * all)
            .toList();
    Curve stretch = new Curve(label, overrides, part);
    return ExperimentNumbers.exponent(
        stretch.column(Cost.ROUNDS::of), stretch.column(Point::error));
  }

  /**
   * The cost from which the error stays at or below a level, interpolated on the log scale between
   * measurements; infinite if it ends above it.
   */
  double costTo(double level, Cost cost) {
    int first = points.size();
    while (first > 0 && points.get(first - 1).error <= level) {
      first--;
    }
    if (first == points.size() || first == 0) {
      return first == 0 ? 0 : Double.POSITIVE_INFINITY;
    }
    Point above = points.get(first - 1);
    Point below = points.get(first);
    if (below.steps == above.steps + 1 || below.error <= 0) {
      return cost.of(below);
    }
    double share = Math.log(above.error / level) / Math.log(above.error / below.error);
    return cost.of(above) + share * (cost.of(below) - cost.of(above));
  }
}
