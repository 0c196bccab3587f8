package io.dcatalyst.engine.solver.splitting;

/**
 * The objective and two bounds on its distance from the optimum, as in {@link
 * io.dcatalyst.common.problem.Problem#dualityGap}: one agent's terms, or their sums.
 *
 * @param gap the bound that l2 gives
 * @param scaledGap the bound from duals that are scaled into the domain of r*
 */
record GapTerms(double objective, double gap, double scaledGap) {
  /**
   * @param loss this agent's, at w
   * @param slack this agent's loss + loss*(θ) − θ·scores
   * @param v the sum of all agents' Aᵀθ
   * @param c by what θ is scaled; 0 if the penalty cannot certify without l2
   * @param scaledSlack the slack of c·θ
   */
  static GapTerms of(
      Shares shares,
      double[] w,
      double loss,
      double slack,
      double[] v,
      double c,
      double scaledSlack,
      double[] scratch) {
    return new GapTerms(
        loss + shares.wholePenalty(w),
        slack + shares.gap(w, v, scratch),
        c > 0 ? scaledSlack + shares.scaledGap(w, v, c) : Double.POSITIVE_INFINITY);
  }

  static GapTerms of(double[] numbers) {
    return new GapTerms(numbers[0], numbers[1], numbers[2]);
  }

  double[] numbers() {
    return new double[] {objective, gap, scaledGap};
  }

  /** No objective is negative, so the gap is never more than all of it. */
  double relativeGap() {
    return objective == 0 ? 0 : Math.max(0, Math.min(1, Math.min(gap, scaledGap) / objective));
  }
}
