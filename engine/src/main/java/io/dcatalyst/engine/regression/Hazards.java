package io.dcatalyst.engine.regression;

import io.dcatalyst.common.regression.Observations;

/**
 * The numbers of Cox's partial likelihood that need no covariate, at given scores. A row's risk is
 * its weight times exp(score). Everything is kept as a share of its risk set, so nothing overflows.
 *
 * <p>Of d tied events, Efron lets the l-th see the share f = 1 − l/d of their risk, so the share D
 * = older + f·joined of the whole set. The sums below are over l, times the events' mean weight.
 */
final class Hazards {
  /** By row: its share of its block's risk. */
  final double[] inBlock;

  /** By block: the shares of the risk set that it brings, and that was there before it. */
  final double[] joined;

  final double[] older;

  /** By block: Σ 1/D, Σ f/D and Σ f/D²; all 0 for a censored row. */
  final double[] hazard;

  final double[] tiedHazard;
  final double[] tiedSpread;

  /** By block: the events that its whole risk set is expected to have at earlier times. */
  final double[] earlier;

  private final RiskSets sets;
  private final Observations rows;
  private final double[] scores;
  private double loss;
  private double saturated;

  Hazards(RiskSets sets, Observations rows, double[] scores) {
    this.sets = sets;
    this.rows = rows;
    this.scores = scores;
    int blocks = sets.blocks();
    inBlock = new double[rows.rows()];
    joined = new double[blocks];
    older = new double[blocks];
    hazard = new double[blocks];
    tiedHazard = new double[blocks];
    tiedSpread = new double[blocks];
    earlier = new double[blocks];
    double logRisk = 0;
    for (int b = 0; b < blocks; b++) {
      logRisk = join(b, sets.opensStratum(b) ? Double.NEGATIVE_INFINITY : logRisk);
      if (sets.hasEvents(b)) {
        addEvents(b, logRisk);
      }
    }
    for (int b = blocks - 1; b > 0; b--) {
      earlier[b - 1] = older[b] * (hazard[b] + earlier[b]);
    }
  }

  /** How far the log-likelihood is below {@link #saturated}. */
  double loss() {
    return loss;
  }

  /** The log-likelihood if each time's events had all of its risk, in proportion to weight. */
  double saturated() {
    return saturated;
  }

  private double score(int row) {
    return scores[row] + rows.offsets()[row];
  }

  /** Takes and returns the logarithm of the set's risk. */
  private double join(int block, double before) {
    double top = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < sets.size(block); i++) {
      top = Math.max(top, score(sets.row(block, i)));
    }
    double risk = 0;
    for (int i = 0; i < sets.size(block); i++) {
      int row = sets.row(block, i);
      inBlock[row] = rows.weights()[row] * Math.exp(score(row) - top);
      risk += inBlock[row];
    }
    for (int i = 0; i < sets.size(block); i++) {
      inBlock[sets.row(block, i)] /= risk;
    }
    double own = top + Math.log(risk);
    double ratio = Math.exp(-Math.abs(own - before));
    joined[block] = (own > before ? 1 : ratio) / (1 + ratio);
    older[block] = (own > before ? ratio : 1) / (1 + ratio);
    return Math.max(own, before) + Math.log1p(ratio);
  }

  private void addEvents(int block, double logRisk) {
    int events = sets.size(block);
    double weight = 0;
    for (int i = 0; i < events; i++) {
      int row = sets.row(block, i);
      weight += rows.weights()[row];
      loss += rows.weights()[row] * (logRisk - score(row));
    }
    double each = weight / events;
    for (int l = 0; l < events; l++) {
      double f = 1 - (double) l / events;
      double share = older[block] + f * joined[block];
      hazard[block] += each / share;
      tiedHazard[block] += each * f / share;
      tiedSpread[block] += each * f / (share * share);
      loss += each * Math.log(share / (f * weight));
      saturated -= each * Math.log(f * weight);
    }
  }
}
