package io.dcatalyst.engine.certificate;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.problem.SeparateLosses;
import io.dcatalyst.engine.certificate.Degeneracy.Kind;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import java.util.List;

/** The stopping test of every method: the duality gap at one agreed point, from exact sums. */
public final class Certifier {
  /** The share of the objective that rounding errors in the sums may hide. */
  public static final double ROUNDING = 5e-13;

  private final Problem problem;
  private final Collectives collectives;
  private final double tolerance;
  private final Memory memory;

  public Certifier(Problem problem, Collectives collectives, double tolerance, Memory memory) {
    this.tolerance = tolerance;
    this.problem = problem;
    this.collectives = collectives;
    this.memory = memory;
  }

  /** The most rounds that {@link #agree} takes. */
  public int agreeRounds() {
    return collectives.sumRounds() * (problem.penalty().isZero() ? 1 : 2);
  }

  /** The rounds that {@link #test} needs. With no penalty it may take more, if it is let. */
  public int testRounds() {
    return collectives.sumRounds()
        * (!problem.certifiable() ? 3 : problem.layout().intercept() ? 2 : 1);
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

  /** Tests a point that all agents hold, in {@link #testRounds} or {@code roundsLeft}. */
  public Certificate test(double[] w, long roundsLeft) {
    if (!problem.certifiable()) {
      return newtonTest(w, Math.max(roundsLeft, testRounds())).certificate();
    }
    DualPoint dual = dualPoint(w);
    double objective = dual.loss() + problem.wholePenalty(w);
    return new Certificate(
        w,
        objective,
        relative(problem.dualityGap(w, dual.loss(), dual.v(), dual.slack()), objective));
  }

  /**
   * The test of a point whose objective and mean gradient all agents know, which takes no round. It
   * is only an estimate unless {@link #needsOnlyGradient}.
   */
  public static Certificate fromGradient(
      Problem problem, double[] w, double objective, double[] gradient) {
    double[] v = gradient.clone();
    for (int i = 0; i < problem.layout().penalized(); i++) {
      v[i] -= problem.l2() * w[i];
    }
    double loss = objective - problem.wholePenalty(w);
    return new Certificate(w, objective, relative(problem.dualityGap(w, loss, v, 0), objective));
  }

  public static boolean needsOnlyGradient(Problem problem) {
    return problem.certifiable() && !problem.layout().intercept();
  }

  /** A test, and the Newton steps from its point that it worked out. */
  public record NewtonTest(Certificate certificate, List<NewtonStep> steps) {}

  /** The test of {@link NewtonBound}, which costs a Hessian. It takes one sum at least. */
  public NewtonTest newtonTest(double[] w, long roundsLeft) {
    long lastRound = collectives.rounds() + roundsLeft;
    PointSummary summary = new PointSummary(problem, collectives, w);
    double objective = summary.objective();

    Degeneracy found = Degeneracy.NONE;
    if (summary.separates()) {
      found =
          new Degeneracy(
              Kind.SEPARATED,
              objective <= tolerance * summary.lossAtZero(),
              Separation.leading(summary.influences()));
    } else if (objective <= summary.resolution()) {
      found = Degeneracy.ending(Kind.EXACT_FIT);
    }
    if (found.endsFit() || !Double.isFinite(objective)) {
      return new NewtonTest(new Certificate(w, objective, 1, found), List.of());
    }
    NewtonBound newton =
        new NewtonBound(
            problem,
            collectives,
            w,
            summary,
            Math.max(tolerance * objective, summary.lastDigits()),
            lastRound);
    // No loss is negative, so the objective bounds its own error.
    double bound = Math.min(objective, newton.find());
    double gap = relative(bound, objective);
    if (bound > Math.max(tolerance, ROUNDING) * objective && bound <= summary.lastDigits()) {
      found = Degeneracy.ending(Kind.LAST_DIGITS);
    } else if (gap <= tolerance && canRunAway(w)) {
      found =
          newton
              .separatingColumns()
              .map(columns -> new Degeneracy(Kind.PARTLY_SEPARATED, false, columns))
              .orElse(found);
    }
    return new NewtonTest(new Certificate(w, objective, gap, found), newton.steps());
  }

  /** A hinge reaches its least value at a finite score. */
  private boolean canRunAway(double[] w) {
    boolean hinge =
        problem.data().loss() instanceof SeparateLosses separate
            && separate.loss().classifies()
            && separate.loss().value(10, 1) == 0;
    return !hinge && !problem.certifiable() && problem.wholePenalty(w) == 0;
  }

  /** A bound on the error as a share of the objective, with what rounding may hide. */
  public static double relative(double gap, double objective) {
    return objective == 0 ? 0 : gap / Math.abs(objective) + ROUNDING;
  }

  /** The means over all rows that {@link Problem#dualityGap} takes. */
  private record DualPoint(double loss, double[] v, double slack) {}

  /** From the slopes at x; with an intercept, shrunken until they sum to zero. */
  private DualPoint dualPoint(double[] x) {
    DataTerm data = problem.data();
    double[] v = new double[x.length];
    double[] lossAndSlack = new double[2];
    if (problem.layout().intercept()) {
      double[] table = data.tally(x);
      collectives.sum(Disclosure.OBJECTIVE, table);
      lossAndSlack[0] = data.value(x);
      lossAndSlack[1] = data.evaluateShrunken(x, data.loss().balance(table), v);
    } else {
      lossAndSlack[0] = data.evaluate(x, v);
    }
    collectives.run(
        collectives.summingSoon(Disclosure.GRADIENT, v),
        collectives.summing(Disclosure.OBJECTIVE, lossAndSlack));
    Kernels.scale(1.0 / collectives.size(), v);
    return new DualPoint(
        lossAndSlack[0] / collectives.size(), v, lossAndSlack[1] / collectives.size());
  }
}
