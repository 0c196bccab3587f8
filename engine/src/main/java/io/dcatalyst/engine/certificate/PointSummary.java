package io.dcatalyst.engine.certificate;

import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Exchange;
import io.dcatalyst.engine.curvature.ColumnMoments;
import io.dcatalyst.engine.host.Disclosure;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** What one sum tells of a point and of the columns, before a {@link NewtonBound} is sought. */
final class PointSummary {
  /** By how much rounding moves a score, as a share of its terms. */
  private static final double ROUNDING = 0x1p-48;

  /** However large the terms, a loss above this share of that at zero is no rounding error. */
  private static final double MOST_ROUNDING = 1e-6;

  private static final int LOSS = 0;
  private static final int LOSS_AT_ZERO = 1;
  private static final int TARGET_SQUARES = 2;
  private static final int WEIGHT = 3;
  private static final int UNSEPARATED = 4;

  private final Problem problem;
  private final double[] w;
  private final ColumnMoments moments;
  private final double[] sums = new double[5];
  private final double[] counts;
  private final double[] inverses;

  PointSummary(Problem problem, Collectives collectives, double[] w) {
    this.problem = problem;
    this.w = w;
    DataTerm data = problem.data();
    moments = new ColumnMoments(data);
    counts = data.design().columnSums(value -> value == 0 ? 0 : 1);
    inverses = data.design().columnSums(value -> value == 0 ? 0 : 1 / Math.abs(value));
    sums[LOSS] = data.valueOfScores(data.accurateScores(w)) / collectives.size();
    sums[LOSS_AT_ZERO] = data.value(new double[w.length]) / collectives.size();
    for (int row = 0; row < data.rows(); row++) {
      double weight = data.factor() / collectives.size() * data.weights()[row];
      sums[TARGET_SQUARES] += weight * data.targets()[row] * data.targets()[row];
      sums[WEIGHT] += weight;
    }
    sums[UNSEPARATED] =
        Separation.unseparatedRows(data, data.products(Separation.unbounded(problem, w)));
    List<Exchange> exchanges = new ArrayList<>(moments.summing(collectives));
    exchanges.add(collectives.summing(Disclosure.FEATURE_MOMENTS, counts));
    exchanges.add(collectives.summing(Disclosure.FEATURE_MOMENTS, inverses));
    exchanges.add(collectives.summing(Disclosure.OBJECTIVE, sums));
    collectives.run(exchanges.toArray(Exchange[]::new));
  }

  double objective() {
    return sums[LOSS] + problem.wholePenalty(w);
  }

  double lossAtZero() {
    return sums[LOSS_AT_ZERO];
  }

  /** Whether w puts every row on its class's side, and nothing keeps it from growing. */
  boolean separates() {
    return sums[UNSEPARATED] == 0 && !problem.certifiable() && problem.wholePenalty(w) == 0;
  }

  double[] offsets() {
    return moments.offsets();
  }

  double[] typicalSizes() {
    int outputs = problem.layout().outputs();
    return IntStream.range(0, w.length)
        .map(i -> i / outputs)
        .mapToDouble(c -> counts[c] > 0 ? counts[c] / inverses[c] : 0)
        .toArray();
  }

  /** By feature, how much it moves a typical score. */
  double[] influences() {
    double[] typical = typicalSizes();
    double[] offsets = offsets();
    int outputs = problem.layout().outputs();
    double[] influences = new double[problem.layout().features()];
    for (int i = 0; i < problem.layout().penalized(); i++) {
      int c = i / outputs;
      double offset = offsets.length == 0 ? 0 : offsets[c];
      double size =
          offset == 0
              ? typical[i]
              : Math.sqrt(Math.max(0, moments.meanSquare(c) - offset * offset));
      influences[c] += Math.abs(w[i]) * size;
    }
    return influences;
  }

  /** About what it costs to move each weight by its last bit. */
  double lastDigits() {
    return resolution() / 256;
  }

  /** The objective of a regression that only the rounding of its scores keeps from 0. */
  double resolution() {
    if (problem.data().loss().classifies()) {
      return 0;
    }
    double squares = sums[TARGET_SQUARES];
    double[] typical = typicalSizes();
    // Under an exponential, a huge cell may sit in a row whose loss has vanished.
    boolean exponential = Double.isInfinite(problem.data().loss().maxCurvature());
    for (int c = 0; c < w.length; c++) {
      squares +=
          sums[WEIGHT]
              * w[c]
              * w[c]
              * (exponential ? typical[c] * typical[c] : moments.meanSquare(c));
    }
    return Math.min(ROUNDING * ROUNDING * squares / 2, MOST_ROUNDING * lossAtZero());
  }
}
