package io.dcatalyst.engine.regression;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.regression.Observations;
import io.dcatalyst.common.shard.Gram;
import io.dcatalyst.common.shard.RowEntries;
import java.util.Arrays;

/**
 * Cox's partial likelihood with Efron's ties, over one site's strata. The Hessian is a sum of risk
 * sets' covariances. Each is built up as its blocks join, from differences to running means, so all
 * summands are positive and no digits cancel.
 */
final class CoxLikelihood implements Likelihood {
  /** A difference of two scores that changes by less than this has not moved. */
  private static final double STILL = 1e-8;

  private final Observations rows;
  private final WorkingMatrix matrix;
  private final RiskSets sets;
  private final RowEntries entries = new RowEntries();

  CoxLikelihood(Observations rows, WorkingMatrix matrix) {
    this.rows = rows;
    this.matrix = matrix;
    sets = new RiskSets(rows);
  }

  @Override
  public Quadratic start() {
    return at(new double[rows.rows()]);
  }

  @Override
  public double loss(double[] scores) {
    return new Hazards(sets, rows, scores).loss();
  }

  /** What the loss is measured from; no coefficient changes it. */
  double saturatedLogLikelihood() {
    return new Hazards(sets, rows, new double[rows.rows()]).saturated();
  }

  @Override
  public Constant constant(double score) {
    return new Constant(loss(new double[rows.rows()]), 0, 0, 0);
  }

  @Override
  public Quadratic at(double[] scores) {
    Hazards hazards = new Hazards(sets, rows, scores);
    Gram hessian = new Gram(matrix.size());
    double[] gradient = new double[matrix.size()];
    double[] deviation = new double[matrix.size()];
    Means means = new Means(hazards);
    for (int b = 0; b < sets.blocks(); b++) {
      means.join(b);
      double joined = hazards.joined[b];
      double older = hazards.older[b];
      hessian.add(means.gap, older * joined * (hazards.tiedSpread[b] + hazards.earlier[b]));
      Kernels.axpy(-older * hazards.hazard[b], means.gap, gradient);
      for (int i = 0; sets.size(b) > 1 && i < sets.size(b); i++) {
        int row = sets.row(b, i);
        read(row, means.ofBlock, deviation);
        double share = joined * hazards.inBlock[row];
        hessian.add(deviation, share * (hazards.tiedHazard[b] + hazards.earlier[b]));
        Kernels.axpy(-rows.weights()[row], deviation, gradient);
      }
    }
    return new Quadratic(hazards.loss(), gradient, hessian.packed());
  }

  /** An event moves against its response if some row at risk gains on it. */
  @Override
  public Movement movement(double[] changes) {
    int far = 0;
    int against = 0;
    double lowest = 0;
    double highest = 0;
    for (int b = 0; b < sets.blocks(); b++) {
      if (sets.opensStratum(b)) {
        lowest = Double.POSITIVE_INFINITY;
        highest = Double.NEGATIVE_INFINITY;
      }
      double lowestHere = Double.POSITIVE_INFINITY;
      for (int i = 0; i < sets.size(b); i++) {
        lowestHere = Math.min(lowestHere, changes[sets.row(b, i)]);
        highest = Math.max(highest, changes[sets.row(b, i)]);
      }
      lowest = Math.min(lowest, lowestHere);
      if (sets.hasEvents(b)) {
        far += highest - lowest < FAR ? 0 : 1;
        against += highest - lowestHere <= STILL ? 0 : 1;
      }
    }
    return new Movement(far, against);
  }

  /** Of the weighted score residuals, as Lin and Wei define them. */
  @Override
  public double[] gradientProducts(double[] scores) {
    Hazards hazards = new Hazards(sets, rows, scores);
    Means means = new Means(hazards);
    double[][] gaps = new double[sets.blocks()][];
    for (int b = 0; b < sets.blocks(); b++) {
      means.join(b);
      gaps[b] = means.gap.clone();
    }
    Gram products = new Gram(matrix.size());
    double[] residual = new double[matrix.size()];
    // The set's mean less those of the sets at earlier times, summed over its expected events then.
    double[] drift = new double[matrix.size()];
    for (int b = sets.blocks() - 1; b >= 0; b--) {
      means.average(b);
      double joined = hazards.joined[b];
      double older = hazards.older[b];
      double earlier = hazards.earlier[b];
      double weight = older * hazards.hazard[b] + joined * hazards.tiedHazard[b];
      double ownGap = sets.hasEvents(b) ? older * hazards.hazard[b] / weight : 0;
      for (int i = 0; i < sets.size(b); i++) {
        int row = sets.row(b, i);
        double share = joined * hazards.inBlock[row];
        double observed = rows.weights()[row] * rows.response()[row];
        double alongGap = observed * ownGap - share * older * (hazards.tiedSpread[b] + earlier);
        double alongRow = observed - share * (hazards.tiedHazard[b] + earlier);
        read(row, means.ofBlock, residual);
        Kernels.combine(alongRow, residual, alongGap, gaps[b], residual);
        Kernels.axpy(-share, drift, residual);
        products.add(residual, 1);
      }
      Kernels.combine(
          older, drift, -older * joined * (hazards.tiedSpread[b] + earlier), gaps[b], drift);
    }
    return products.packed();
  }

  /** Writes a row less a mean. */
  private void read(int row, double[] mean, double[] into) {
    matrix.read(row, entries, into);
    Kernels.axpy(-1, mean, into);
  }

  /** Means of rows, weighted by their risk. A column that is constant stays exactly so. */
  private final class Means {
    final double[] ofBlock = new double[matrix.size()];

    /** The latest block's mean less that of the set before it. */
    final double[] gap = new double[matrix.size()];

    private final double[] ofSet = new double[matrix.size()];
    private final double[] first = new double[matrix.size()];
    private final double[] deviation = new double[matrix.size()];
    private final Hazards hazards;

    Means(Hazards hazards) {
      this.hazards = hazards;
    }

    void average(int block) {
      matrix.read(sets.row(block, 0), entries, first);
      Arrays.fill(ofBlock, 0);
      for (int i = 1; i < sets.size(block); i++) {
        read(sets.row(block, i), first, deviation);
        Kernels.axpy(hazards.inBlock[sets.row(block, i)], deviation, ofBlock);
      }
      Kernels.axpy(1, first, ofBlock);
    }

    void join(int block) {
      average(block);
      if (sets.opensStratum(block)) {
        Kernels.copy(ofBlock, ofSet);
      }
      Kernels.combine(1, ofBlock, -1, ofSet, gap);
      Kernels.axpy(hazards.joined[block], gap, ofSet);
    }
  }
}
