package io.dcatalyst.engine.certificate;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import java.util.function.BinaryOperator;

/** The stopping test of every method: the duality gap at one agreed point, from exact sums. */
public final class Certifier {
  /** The share of the objective that rounding errors in the sums may hide. */
  private static final double ROUNDING = 5e-13;

  private static final int POLISHES = 4;

  private final Problem problem;
  private final Collectives collectives;
  private final Memory memory;

  public Certifier(Problem problem, Collectives collectives, Memory memory) {
    this.problem = problem;
    this.collectives = collectives;
    this.memory = memory;
  }

  /** The most rounds that {@link #agree} takes. */
  public int agreeRounds() {
    return collectives.sumRounds() * (problem.penalty().isZero() ? 1 : 2);
  }

  /** The most rounds that {@link #test} takes. */
  public int testRounds() {
    return collectives.sumRounds()
        * (problem.layout().intercept() || !problem.certifiable() ? 2 : 1);
  }

  /**
   * The agents' mean iterate. Averaging blurs zeros and bounds, so with a penalty it takes one
   * proximal gradient step, which cannot raise the objective.
   */
  public double[] agree(double[] x) {
    double[] w = x.clone();
    collectives.mean(Disclosure.MODEL, w);
    if (!problem.penalty().isZero()) {
      double[] gradient = new double[w.length];
      problem.evaluate(w, gradient);
      double[] bound = {memory.onceNumber("smoothness", this::smoothnessBound)};
      collectives.run(
          collectives.summing(Disclosure.GRADIENT, gradient),
          collectives.summing(Disclosure.CONSTANTS, bound));
      double step = bound[0] > 0 ? collectives.size() / bound[0] : 1;
      Kernels.combine(1, w, -step / collectives.size(), gradient, w);
      problem.penalty().prox(w, step);
    }
    return w;
  }

  /** The trace of this agent's largest Hessian. */
  private double smoothnessBound() {
    DataTerm data = problem.data();
    double squares = 0;
    for (int row = 0; row < data.rows(); row++) {
      squares += data.weights()[row] * data.design().rowNormSquared(row);
    }
    return data.loss().maxCurvature() * data.factor() * squares + problem.l2();
  }

  /** Tests a point that all agents hold. */
  public Certificate test(double[] w) {
    DualPoint dual =
        dualPoint(problem.data(), w, problem.layout().intercept() && problem.certifiable());
    double objective = dual.loss() + problem.wholePenalty(w);
    double scale =
        problem.certifiable()
            ? objective
            : memory.onceNumber("gradient-at-zero", this::gradientNormAtZero);
    return new Certificate(
        w,
        objective,
        withRounding(problem.relativeGap(w, dual.loss(), dual.v(), dual.slack(), scale)));
  }

  /** The most rounds that {@link #polish} takes. */
  public int polishRounds() {
    return (POLISHES + 1) * 4 * collectives.sumRounds();
  }

  /**
   * Looks for a better dual point than the slopes at w. With huge features, a change in the last
   * bit of w moves the gradient by more than the test can bear, although w is as good as can be. So
   * this takes the slopes at w + move, where the move is kept apart and loses no digits.
   */
  public Certificate polish(
      Certificate certificate, double tolerance, BinaryOperator<double[]> correction) {
    double[] w = certificate.w();
    DataTerm around = problem.data().around(w);
    double[] move = new double[w.length];
    DualPoint plain = dualPoint(around, move, false);
    double loss = plain.loss();
    double best = certificate.gap();
    for (int k = 0; k < POLISHES && best > tolerance; k++) {
      Kernels.axpy(1, correction.apply(w, plain.v()), move);
      move = collectives.broadcast(Disclosure.MODEL, move);
      plain = dualPoint(around, move, false);
      DualPoint dual = problem.layout().intercept() ? dualPoint(around, move, true) : plain;
      double slack = dual.slack() + loss - dual.loss();
      for (int i = 0; i < move.length; i++) {
        slack += dual.v()[i] * move[i];
      }
      double gap =
          withRounding(
              problem.relativeGap(w, loss, dual.v(), Math.abs(slack), certificate.objective()));
      best = gap < best ? gap : best;
    }
    return new Certificate(w, certificate.objective(), best);
  }

  private double withRounding(double gap) {
    return problem.certifiable() ? gap + ROUNDING : gap;
  }

  /** The means over all rows that {@link Problem#dualityGap} takes. */
  private record DualPoint(double loss, double[] v, double slack) {}

  /** From the slopes at x; if {@code balanced}, shrunken until they sum to zero. */
  private DualPoint dualPoint(DataTerm data, double[] x, boolean balanced) {
    double[] v = new double[x.length];
    double[] lossAndSlack = new double[2];
    if (balanced) {
      double[] table = data.tally(x);
      collectives.sum(Disclosure.OBJECTIVE, table);
      lossAndSlack[0] = data.value(x);
      lossAndSlack[1] = data.evaluateShrunken(x, data.loss().balance(table), v);
    } else {
      lossAndSlack[0] = data.evaluate(x, v);
    }
    collectives.run(
        collectives.summing(Disclosure.GRADIENT, v),
        collectives.summing(Disclosure.OBJECTIVE, lossAndSlack));
    Kernels.scale(1.0 / collectives.size(), v);
    return new DualPoint(
        lossAndSlack[0] / collectives.size(), v, lossAndSlack[1] / collectives.size());
  }

  private double gradientNormAtZero() {
    double[] zero = new double[problem.dimension()];
    double[] gradient = new double[zero.length];
    problem.data().evaluate(zero, gradient);
    collectives.mean(Disclosure.GRADIENT, gradient);
    return problem.stationarity(zero, gradient);
  }
}
