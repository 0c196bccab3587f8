package io.dcatalyst.engine.certificate;

import io.dcatalyst.common.kernel.Cholesky;
import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Exchange;
import io.dcatalyst.engine.curvature.HessianShape;
import io.dcatalyst.engine.curvature.LocalHessian;
import io.dcatalyst.engine.curvature.MeanRows;
import io.dcatalyst.engine.curvature.Metric;
import io.dcatalyst.engine.curvature.RowSample;
import io.dcatalyst.engine.host.Disclosure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * H·Δ = −residual for the Hessian of the entries that are not dropped, with the l2 term. It is
 * solved by conjugate gradients on the rows themselves, so the summed Hessian that preconditions
 * them need not resolve every direction. All agents get the same bits.
 */
final class NewtonSystem {
  private static final int MOST_ITERATIONS = 150;

  /** Above the share of its diagonal that is added to a Hessian before it is factored. */
  private static final double RIDGE = 1e-13;

  /**
   * One column's residual may come from the rounding of a far larger column, so its own margin is
   * wide. Along the direction that the ridge hides, all columns' margins count, by this share.
   */
  private static final double ALONG_THE_STEP = 1e-7;

  /** The same under a diagonal, whose margins are narrower. */
  private static final double ALONG_A_DIAGONAL_STEP = 1e-2;

  /** An offset swells a column's margin, but only its cells' last bits come with it. */
  private static final double WITH_AN_OFFSET = 1e-2;

  private final boolean exact;
  private final double[] offsets;
  private final Problem problem;
  private final Collectives collectives;
  private final RowDuals duals;
  private final Metric preconditioner;

  /** Weights that no row's curvature reaches, as in Huber's linear part. No step balances them. */
  private final BitSet flat = new BitSet();

  private int[] face = {};
  private Metric onFace;

  /** Sums the Hessian, whole or its diagonal, with some other exchanges in the same messages. */
  NewtonSystem(
      Problem problem,
      Collectives collectives,
      RowDuals duals,
      double[] offsets,
      boolean whole,
      List<Exchange> others) {
    this.problem = problem;
    this.collectives = collectives;
    this.duals = duals;
    this.offsets = offsets;
    exact = whole && HessianShape.of(problem.layout()).isExactFor(problem.data().loss());
    LocalHessian local =
        new LocalHessian(
            problem.data(),
            collectives.size(),
            duals.diagonal(),
            loss -> IntStream.range(0, duals.scores.length).mapToDouble(duals::curvature).toArray(),
            offsets,
            RowSample.ALL);
    MeanRows means = local.meanRows();
    List<Metric.Block> blocks = whole ? local.blocks() : List.of();
    double[] diagonal = whole ? new double[problem.dimension()] : local.diagonal();
    List<double[]> parts = new ArrayList<>(means.border());
    parts.addAll(whole ? blocks.stream().map(Metric.Block::packed).toList() : List.of(diagonal));
    Stream<Exchange> sums =
        parts.stream().map(part -> collectives.summing(Disclosure.HESSIAN, part));
    collectives.run(Stream.concat(others.stream(), sums).toArray(Exchange[]::new));
    List<double[]> vectors = means.eliminate();
    Arrays.setAll(
        diagonal, i -> LocalHessian.regularized(problem, means.centred(diagonal[i], i), i));
    for (Metric.Block block : blocks) {
      means.centre(block);
      for (int i = 0; i < block.coordinates().length; i++) {
        int at = Cholesky.rowStart(i) + i;
        flat.set(
            block.coordinates()[i],
            LocalHessian.isFlat(problem, block.packed()[at], block.coordinates()[i]));
        block.packed()[at] =
            LocalHessian.regularized(problem, block.packed()[at], block.coordinates()[i]);
        diagonal[block.coordinates()[i]] = block.packed()[at];
      }
    }
    preconditioner = new Metric(diagonal, blocks, vectors, 1).reproducible();
    onFace = preconditioner.restrictedTo(face);
  }

  /** From now on, only these weights move. */
  void restrictTo(int[] weights) {
    face = weights;
    onFace = preconditioner.restrictedTo(face);
  }

  /** −P⁻¹·residual for the summed Hessian P, which costs no round. */
  double[] directStep(double[] residual) {
    double[] part = Metric.gather(residual, face);
    onFace.solve(part);
    Kernels.scale(-1, part);
    double[] step = new double[residual.length];
    Metric.scatter(part, face, step);
    return step;
  }

  /**
   * Iterates until every residual is within its margin and their Newton decrement below a bound, or
   * the rounds are spent. Once the model's decrease is above {@code enough}, a rough solution does.
   */
  double[] solve(
      double[] firstResidual, double[] margins, double decrement, double enough, long lastRound) {
    double[] residual = firstResidual.clone();
    double[] step = new double[residual.length];
    double[] direction = new double[residual.length];
    double lastEnergy = Double.POSITIVE_INFINITY;
    double decrease = 0;
    for (int k = 1; collectives.rounds() + collectives.sumRounds() <= lastRound; k++) {
      double[] descent = directStep(residual);
      double energy = -Kernels.reproducibleDot(residual, descent);
      if (energy <= decrement && within(residual, descent, margins)) {
        break;
      }
      Kernels.combine(1, descent, energy / lastEnergy, direction, direction);
      double[] image = times(direction);
      double length = energy / Kernels.reproducibleDot(direction, image);
      if (!(energy > 0 && length > 0 && length < Double.POSITIVE_INFINITY)) {
        break;
      }
      Kernels.axpy(length, direction, step);
      Kernels.axpy(length, image, residual);
      lastEnergy = energy;
      decrease += length * energy / 2;
      // Nash and Sofer's rule: stop when an iteration gains far less than the average one.
      if (k >= MOST_ITERATIONS
          || (decrease > enough && k * length * energy / 2 < 0.05 * decrease)) {
        break;
      }
    }
    return step;
  }

  private double[] times(double[] direction) {
    double[] image = duals.hessianTimes(direction);
    collectives.sum(Disclosure.HESSIAN, image);
    double[] onItsFace = new double[image.length];
    for (int i : face) {
      onItsFace[i] =
          image[i] + (i < problem.layout().penalized() ? problem.l2() * direction[i] : 0);
    }
    return onItsFace;
  }

  /**
   * Whether the part of a residual that no further step would remove is within the margins. Under
   * the exact Hessian, that is what its ridge takes up.
   */
  boolean within(double[] residual, double[] directStep, double[] margins) {
    double[] diagonal = preconditioner.diagonal();
    double left = 0;
    double explained = 0;
    for (int i = 0; i < residual.length; i++) {
      double part =
          Math.abs(exact && !flat.get(i) ? RIDGE * diagonal[i] * directStep[i] : residual[i]);
      if (!(part <= margins[i])) {
        return false;
      }
      left += part * Math.abs(directStep[i]);
      explained +=
          (exact && hasOffset(i) ? WITH_AN_OFFSET : 1) * margins[i] * Math.abs(directStep[i]);
    }
    return left <= (exact ? ALONG_THE_STEP : ALONG_A_DIAGONAL_STEP) * explained;
  }

  private boolean hasOffset(int weight) {
    int column = weight / problem.layout().outputs();
    return column < offsets.length && offsets[column] != 0;
  }

  /** Whether the summed Hessian is the whole one. */
  boolean exact() {
    return exact;
  }
}
