package io.dcatalyst.agent.train;

import io.dcatalyst.agent.gossip.Peers;
import io.dcatalyst.agent.host.Memory;
import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.Problem;

/** The stopping test of every method: the duality gap at one agreed point, from exact sums. */
public final class Certifier {
  /** The share of the objective that rounding errors in the sums may hide. */
  private static final double ROUNDING = 5e-13;

  private final Problem problem;
  private final Peers peers;
  private final Memory memory;

  public Certifier(Problem problem, Peers peers, Memory memory) {
    this.problem = problem;
    this.peers = peers;
    this.memory = memory;
  }

  /** The most rounds that agreeing on a point and testing it take. */
  int rounds(boolean fromIterates) {
    int sums = 2 + (problem.layout().intercept() || !problem.certifiable() ? 1 : 0);
    return peers.sumRounds() * (fromIterates && !problem.penalty().isZero() ? sums + 1 : sums);
  }

  /**
   * The agents' mean iterate. Averaging blurs zeros and bounds, so with a penalty it takes one
   * proximal gradient step, which cannot raise the objective.
   */
  public double[] agree(double[] x) {
    double[] w = x.clone();
    peers.mean(w);
    if (!problem.penalty().isZero()) {
      double[] gradient = new double[w.length];
      problem.evaluate(w, gradient);
      double[] bound = {memory.onceNumber("smoothness", this::smoothnessBound)};
      peers.run(peers.summing(gradient), peers.summing(bound));
      double step = bound[0] > 0 ? peers.size() / bound[0] : 1;
      Kernels.combine(1, w, -step / peers.size(), gradient, w);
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
  public Verdict test(double[] w) {
    DataTerm data = problem.data();
    double[] v = new double[w.length];
    double[] lossAndSlack = new double[2];
    if (problem.layout().intercept() && problem.certifiable()) {
      double[] table = data.tally(w);
      peers.sum(table);
      lossAndSlack[0] = data.value(w);
      lossAndSlack[1] = data.evaluateShrunken(w, data.loss().balance(table), v);
    } else {
      lossAndSlack[0] = data.evaluate(w, v);
    }
    peers.run(peers.summing(v), peers.summing(lossAndSlack));
    Kernels.scale(1.0 / peers.size(), v);
    Kernels.scale(1.0 / peers.size(), lossAndSlack);
    double objective = lossAndSlack[0] + problem.wholePenalty(w);
    if (!problem.certifiable()) {
      double atZero = memory.onceNumber("gradient-at-zero", this::gradientNormAtZero);
      double norm = problem.stationarity(w, v);
      return new Verdict(w, objective, norm == 0 ? 0 : norm / atZero);
    }
    double gap = problem.dualityGap(w, lossAndSlack[0], v, lossAndSlack[1]);
    return new Verdict(w, objective, objective == 0 ? 0 : gap / Math.abs(objective) + ROUNDING);
  }

  private double gradientNormAtZero() {
    double[] zero = new double[problem.dimension()];
    double[] gradient = new double[zero.length];
    problem.data().evaluate(zero, gradient);
    peers.mean(gradient);
    return problem.stationarity(zero, gradient);
  }
}
