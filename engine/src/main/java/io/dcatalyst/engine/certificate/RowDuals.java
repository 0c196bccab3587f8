package io.dcatalyst.engine.certificate;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.MultinomialLoss;
import io.dcatalyst.common.problem.SeparateLosses;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A dual point on one agent's rows: θ = ℓ′ + ℓ″·a·Δ at some w, for a step Δ that is added piece by
 * piece. It has an <em>entry</em> for each row and output.
 *
 * <p>Where a loss flattens out, its slope cannot cross zero. Such an entry can be <em>dropped</em>:
 * its θ is then 0, which costs the gap its loss. That is what certifies data with a separated part.
 */
abstract sealed class RowDuals permits SeparateDuals, MultinomialDuals {
  /** A step that leaves an entry less than this share of its slope wants it gone. */
  private static final double VANISHING = 0.05;

  final DataTerm data;
  final int outputs;
  final double[] scores;
  final double[] losses;
  final double[] slopes;
  final double[] curvatures;
  final double[] theta;

  /** By entry, +1 or −1 for the way in which the loss flattens out, or 0. */
  final byte[] sides;

  private final double share;
  private final double negligible;

  /** By entry, how far Δ has moved it the way that its loss falls. */
  private final double[] gains;

  private final BitSet dropped = new BitSet();

  /** Entries that a step ran into after they were dropped. */
  private final BitSet held = new BitSet();

  /**
   * Sums over entries.
   *
   * @param slack the mean of loss + loss*(θ) − θ·s
   * @param size the mean of |θ|
   * @param infeasible counts those whose θ is outside the conjugate's domain, or at its very edge
   * @param hit counts the dropped ones whose loss the step would bring back
   */
  record Audit(double slack, double size, double infeasible, double hit, double dropped) {
    static Audit of(double[] sums) {
      return new Audit(sums[0], sums[1], sums[2], sums[3], sums[4]);
    }
  }

  RowDuals(DataTerm data, double[] w, int agents, double negligible) {
    this.data = data;
    this.negligible = negligible;
    outputs = data.design().layout().outputs();
    share = data.factor() / agents;
    scores = data.accurateScores(w);
    losses = new double[scores.length];
    slopes = new double[scores.length];
    curvatures = new double[scores.length];
    theta = new double[scores.length];
    gains = new double[scores.length];
    sides = new byte[scores.length];
  }

  /** Entries whose weighted loss is at most {@code negligible} begin as dropped. */
  static RowDuals at(DataTerm data, double[] w, int agents, double negligible) {
    RowDuals duals =
        data.loss() instanceof SeparateLosses separate
            ? new SeparateDuals(data, separate, w, agents, negligible)
            : new MultinomialDuals(data, (MultinomialLoss) data.loss(), w, agents, negligible);
    for (int e = 0; e < duals.scores.length; e++) {
      duals.dropped.set(e, duals.sides[e] != 0 && duals.weight(e) * duals.losses[e] <= negligible);
    }
    duals.reset();
    return duals;
  }

  /** Replaces the products of one row with the Hessian in its scores times them. */
  abstract void timesHessian(int row, double[] products, int at);

  /** The Hessian's diagonal, by entry. */
  abstract double[] diagonal();

  /** How far products move an entry the way that its loss falls. */
  abstract double gain(int entry, double[] products);

  /** A bound on a live entry's slack; infinite if its θ is infeasible. */
  abstract double slack(int entry);

  /** Restores what ties a row's θ together, after they have changed. */
  void settle(int row) {}

  final boolean isDropped(int entry) {
    return dropped.get(entry);
  }

  /** 0 if the entry is dropped. */
  final double curvature(int entry) {
    return dropped.get(entry) ? 0 : curvatures[entry];
  }

  /** The row's, without the factor. */
  final double weight(int entry) {
    return data.weights()[entry / outputs];
  }

  private void reset() {
    Arrays.setAll(theta, e -> dropped.get(e) ? 0 : slopes[e]);
    Arrays.fill(gains, 0);
    for (int row = 0; row < data.rows(); row++) {
      settle(row);
    }
  }

  /** Back to Δ = 0. It drops the entries that the step ended, or else holds those that it hit. */
  final void restart(boolean drop) {
    for (int e = 0; e < theta.length; e++) {
      if (drop && vanishes(e)) {
        dropped.set(e);
      } else if (!drop && isHit(e)) {
        dropped.clear(e);
        held.set(e);
      }
    }
    reset();
  }

  private boolean vanishes(int e) {
    return sides[e] != 0 && !dropped.get(e) && theta[e] / slopes[e] < (held.get(e) ? 0 : VANISHING);
  }

  private boolean isHit(int e) {
    return dropped.get(e)
        && gains[e] < -2
        && weight(e) * losses[e] * Math.exp(-gains[e]) > negligible;
  }

  /** Adds to Δ. */
  final void move(double[] step) {
    double[] products = data.products(step);
    Arrays.setAll(gains, e -> gains[e] + gain(e, products));
    for (int row = 0; row < data.rows(); row++) {
      timesHessian(row, products, row * outputs);
      Kernels.axpy(1, products, row * outputs, theta, row * outputs, outputs);
      settle(row);
    }
  }

  /** This agent's part of the mean Hessian, without dropped entries, times a vector. */
  final double[] hessianTimes(double[] vector) {
    double[] product = new double[vector.length];
    data.design()
        .pass(
            vector,
            (firstRow, rows, products) -> {
              for (int j = 0; j < rows; j++) {
                timesHessian(firstRow + j, products, j * outputs);
                for (int k = j * outputs; k < (j + 1) * outputs; k++) {
                  products[k] *= share * data.weights()[firstRow + j];
                }
              }
              return 0;
            },
            product);
    data.work().accept(data.rows());
    return product;
  }

  /** This agent's part of the mean of θ·a. */
  final double[] pull() {
    return data.design().accurateSums(weighted(e -> theta[e]));
  }

  /** This agent's part of the mean of |θ·a|. */
  final double[] sizes() {
    return data.design().weightedSums(weighted(e -> Math.abs(theta[e])), Math::abs);
  }

  /** A number for each entry, times its share of the mean. */
  final double[] weighted(IntToDoubleFunction value) {
    return IntStream.range(0, theta.length)
        .mapToDouble(e -> weight(e) == 0 ? 0 : share * weight(e) * value.applyAsDouble(e))
        .toArray();
  }

  /** This agent's part of an {@link Audit}, in its order. */
  final double[] audit() {
    double[] sums = new double[5];
    for (int e = 0; e < theta.length; e++) {
      if (weight(e) > 0) {
        double slack = dropped.get(e) ? losses[e] : slack(e);
        boolean feasible = slack < Double.POSITIVE_INFINITY && !vanishes(e);
        sums[0] += share * weight(e) * (feasible ? slack : losses[e]);
        sums[1] += share * weight(e) * Math.abs(theta[e]);
        sums[2] += feasible ? 0 : 1;
        sums[3] += isHit(e) ? 1 : 0;
        sums[4] += dropped.get(e) ? 1 : 0;
      }
    }
    return sums;
  }
}
