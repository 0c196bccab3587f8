package io.dcatalyst.engine.solver.splitting;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.problem.RowLoss;
import io.dcatalyst.engine.certificate.Certificate;
import io.dcatalyst.engine.certificate.Certifier;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Overlap;
import io.dcatalyst.engine.host.Disclosure;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The duality gap between a model and the agents' own duals. It starts again from the rows and sums
 * in full precision, so nothing that the iterations rounded or extrapolated can make it wrong.
 */
final class DualCertifier {
  private final Problem problem;
  private final DataTerm data;
  private final Shares shares;
  private final Collectives collectives;
  private final Overlap overlap;
  private final int outputs;

  /** {@code problem} has this agent's part of the mean loss. */
  DualCertifier(Problem problem, Shares shares, Collectives collectives, Overlap overlap) {
    this.problem = problem;
    this.shares = shares;
    this.collectives = collectives;
    this.overlap = overlap;
    data = problem.data();
    outputs = problem.layout().outputs();
  }

  /** The most that a test takes. */
  int rounds() {
    int extra =
        (problem.layout().intercept() ? 1 : 0) + (problem.penalty().certifiesAlone() ? 1 : 0);
    return (2 + extra) * collectives.sumRounds();
  }

  /** Whether {@link #ownTerms} can be had without a sum before them. */
  boolean canSumEarly() {
    return !problem.layout().intercept();
  }

  /** This agent's Aᵀθ for the loss's slopes θ at the scores t. */
  double[] ownTerms(double[] t) {
    double[] v = new double[problem.dimension()];
    data.design()
        .pass(
            new double[v.length],
            (first, rows, tile) -> {
              System.arraycopy(t, first * outputs, tile, 0, rows * outputs);
              return data.loss().evaluate(tile, rows, data.targets(), data.weights(), first);
            },
            v);
    Kernels.scale(data.factor(), v);
    data.work().accept(data.rows());
    return v;
  }

  /**
   * Tests w against the loss's slopes at the scores t.
   *
   * @param summed the exact sum of {@link #ownTerms}, if the agents have it already
   */
  Certificate test(double[] w, double[] t, double @Nullable [] summed) {
    double[] factors = shrinkFactors(t);
    double[] losses = new double[data.rows()];
    double[] v = new double[w.length];
    double slack = slack(w, t, factors, losses, v);
    if (summed == null) {
      collectives.run(collectives.summing(Disclosure.GRADIENT, overlap, v, outputs));
    } else {
      Kernels.copy(summed, v);
    }
    // A maximum may be rounded up, which costs little if it is of the distance from 1.
    double c =
        problem.penalty().certifiesAlone()
            ? 1 - collectives.max(Disclosure.OBJECTIVE, 1 - shares.dualScale(v))
            : 0;
    double loss = data.factor() * Arrays.stream(losses).sum();
    double[] scratch = new double[w.length];
    double scaledSlack = c > 0 && c < 1 ? slack(w, t, scaled(factors, c), losses, scratch) : slack;
    double[] terms = GapTerms.of(shares, w, loss, slack, v, c, scaledSlack, scratch).numbers();
    collectives.sum(Disclosure.OBJECTIVE, terms);
    GapTerms total = GapTerms.of(terms);
    return new Certificate(w.clone(), total.objective(), total.relativeGap() + Certifier.ROUNDING);
  }

  /** An intercept asks for slopes that sum to zero; see {@link RowLoss#balance}. */
  private double[] shrinkFactors(double[] t) {
    if (!problem.layout().intercept()) {
      return new double[0];
    }
    double[] scores = t.clone();
    double[] table = new double[data.loss().tallySize()];
    for (int row = 0; row < data.rows(); row++) {
      data.loss().tally(scores, row * outputs, data.targets()[row], data.weights()[row], table);
    }
    collectives.sum(Disclosure.OBJECTIVE, table);
    return data.loss().balance(table);
  }

  /** The factors that make the duals c times as large. */
  private double[] scaled(double[] factors, double c) {
    double[] scaled = new double[factors.length == 0 ? data.loss().tallySize() : factors.length];
    Arrays.setAll(scaled, i -> factors.length == 0 ? c : c * factors[i]);
    return scaled;
  }

  /** The slack of all rows. Writes their losses, and their Aᵀθ into v. */
  private double slack(double[] w, double[] t, double[] factors, double[] losses, double[] v) {
    data.work().accept(data.rows());
    return data.factor()
        * data.design()
            .pass(w, (first, rows, tile) -> slack(first, rows, tile, t, factors, losses), v);
  }

  /**
   * Replaces some rows' products with their duals θ, and notes their losses. Returns their slack,
   * loss(s) + loss*(θ) − θ·s, which is the slack at t plus loss(s) − loss(t) − θ·(s − t).
   */
  private double slack(
      int first, int rows, double[] tile, double[] t, double[] factors, double[] losses) {
    RowLoss loss = data.loss();
    double[] s = new double[outputs];
    double[] theta = new double[outputs];
    double[] unused = new double[outputs];
    double slack = 0;
    for (int j = 0, row = first; j < rows; j++, row++) {
      double weight = data.weights()[row];
      System.arraycopy(tile, j * outputs, s, 0, outputs);
      if (data.offsets().length > 0) {
        Kernels.axpy(1, data.offsets(), row * outputs, s, 0, outputs);
      }
      System.arraycopy(s, 0, unused, 0, outputs);
      losses[row] = loss.evaluate(unused, 1, data.targets(), data.weights(), row);
      System.arraycopy(t, row * outputs, theta, 0, outputs);
      double term = losses[row] - loss.evaluate(theta, 1, data.targets(), data.weights(), row);
      if (factors.length > 0) {
        System.arraycopy(t, row * outputs, theta, 0, outputs);
        term += weight * loss.shrink(theta, 0, data.targets()[row], factors);
        Kernels.scale(weight, theta);
      }
      for (int k = 0; k < outputs; k++) {
        term -= theta[k] * (s[k] - t[row * outputs + k]);
        tile[j * outputs + k] = data.factor() * theta[k];
      }
      slack += term;
    }
    return slack;
  }
}
