package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.kernel.Cholesky;
import io.dcatalyst.common.problem.CurvatureFloor;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.L1Box;
import io.dcatalyst.common.problem.MultinomialLoss;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.shard.WeightLayout;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Exchange;
import io.dcatalyst.engine.curvature.ColumnMoments;
import io.dcatalyst.engine.curvature.LocalHessian;
import io.dcatalyst.engine.curvature.MeanRows;
import io.dcatalyst.engine.curvature.Metric;
import io.dcatalyst.engine.curvature.RowSample;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.solver.SolverContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Builds the part of the surrogate that all agents hold alike, so that the partition does not
 * matter: as much of the Hessian as the plan allows.
 */
final class SharedCurvature {
  private static final String OFFSETS = "offsets";

  private final Memory memory;
  private final Problem problem;
  private final WeightLayout layout;
  private final Collectives collectives;
  private final CurvaturePlan plan;

  private final RowSample sample;

  /** By column; empty where there are none. */
  private final double[] floors;

  /**
   * A metric for the point at which it was shared.
   *
   * @param supersedesSecants whether it is the Hessian itself, which older steps could only spoil
   */
  record Update(
      double[] diagonal,
      List<Metric.Block> blocks,
      List<double[]> means,
      boolean supersedesSecants) {}

  SharedCurvature(SolverContext context, CurvaturePlan plan, Memory memory) {
    this.plan = plan;
    this.memory = memory;
    problem = context.problem();
    layout = problem.layout();
    collectives = context.collectives();
    floors = memory.once("floors", this::floors);
    sample = RowSample.rough(problem, collectives.size());
  }

  /**
   * Once a rare feature's rows are classified well, its curvature vanishes, and l1 would wipe its
   * weight out in one step. A floor of l1 times the feature's size lets its scores change by about
   * 1 at most.
   */
  private double[] floors() {
    DataTerm data = problem.data();

    if (plan.narrow()
        || !data.loss().classifies()
        || !(problem.penalty() instanceof L1Box box)
        || box.l1() == 0) {
      return new double[0];
    }
    double[] squares = data.design().columnSums(value -> value * value);
    double[] sizes = data.design().columnSums(Math::abs);
    collectives.run(
        collectives.summing(Disclosure.FEATURE_MOMENTS, squares),
        collectives.summing(Disclosure.FEATURE_MOMENTS, sizes));
    Arrays.setAll(squares, c -> sizes[c] > 0 ? box.l1() * squares[c] / sizes[c] : 0);
    return squares;
  }

  /** Sums the data term's curvature at x, with some other exchanges in the same messages. */
  Update share(DataTerm data, double[] x, Exchange... others) {
    CurvatureFloor floor = plan.floor();
    LocalHessian local =
        new LocalHessian(
            data,
            collectives.size(),
            data.mapScores(x, (s, at, target) -> data.loss().curvatures(s, at, target, floor)),
            loss -> data.mapScores(x, (s, at, target) -> loss.couplings(s, at, target, floor)),
            memory.find(OFFSETS).orElse(new double[0]),
            plan.rough() ? sample : sample.fine());
    MeanRows means = local.meanRows();
    List<Exchange> riders = new ArrayList<>(List.of(others));
    means
        .border()
        .forEach(column -> riders.add(collectives.summingSoon(Disclosure.HESSIAN, column)));
    return plan.narrow()
        ? shareNarrow(local, means, x, riders)
        : shareWide(local, means, x, riders);
  }

  /** Returns whether there are offsets, which every later {@link #share} then takes away. */
  boolean adopt(ColumnMoments moments) {
    double[] offsets = moments.offsets();
    if (offsets.length > 0) {
      memory.once(OFFSETS, () -> offsets);
    }
    return offsets.length > 0;
  }

  private Update shareNarrow(
      LocalHessian local, MeanRows means, double[] x, List<Exchange> riders) {
    List<Metric.Block> blocks;
    // At zero the classes have much the same curvature, so one rough block does for all.
    if (plan.rough()
        && plan.atStart()
        && local.hasSeparateBlocks()
        && Arrays.stream(x).allMatch(w -> w == 0)) {
      double[] mean = local.meanBlock();
      sum(Stream.of(mean), riders);
      blocks = local.forAllOutputs(mean);
    } else {
      blocks = local.blocks();
      sum(blocks.stream().map(Metric.Block::packed), riders);
    }
    List<double[]> vectors = means.eliminate();
    double[] diagonal = new double[layout.dimension()];
    finish(blocks, means, diagonal);
    return new Update(diagonal, blocks, vectors, plan.exact());
  }

  private Update shareWide(LocalHessian local, MeanRows means, double[] x, List<Exchange> riders) {
    double[] diagonal = local.diagonal();
    double[] inUse = new double[plan.withBlocks() && !problem.penalty().isZero() ? x.length : 0];
    Arrays.setAll(inUse, i -> x[i] != 0 ? 1 : 0);
    sum(Stream.of(diagonal, inUse), riders);
    List<double[]> vectors = means.eliminate();
    Arrays.setAll(diagonal, i -> means.centred(diagonal[i], i));
    List<Metric.Block> blocks = new ArrayList<>();
    boolean covered = plan.withBlocks() && !(problem.data().loss() instanceof MultinomialLoss);
    for (int k = 0; plan.withBlocks() && k < layout.outputs(); k++) {
      int[] columns = heaviestColumns(k, diagonal, inUse);
      covered &= columns.length < plan.widestBlock();
      blocks.add(local.block(k, columns));
    }
    double weight = plan.diagonalWeight();
    Arrays.setAll(
        diagonal, i -> LocalHessian.regularized(problem, weight * diagonal[i] + floor(i), i));
    sum(blocks.stream().map(Metric.Block::packed), List.of());
    finish(blocks, means, diagonal);
    return new Update(diagonal, blocks, vectors, covered);
  }

  private int[] heaviestColumns(int output, double[] diagonal, double[] inUse) {
    int outputs = layout.outputs();
    return IntStream.range(0, layout.columns())
        .filter(c -> diagonal[c * outputs + output] > 0)
        .filter(c -> inUse.length == 0 || inUse[c * outputs + output] > 0)
        .boxed()
        .sorted(Comparator.comparingDouble(c -> -diagonal[c * outputs + output]))
        .limit(plan.widestBlock())
        .mapToInt(c -> c)
        .sorted()
        .toArray();
  }

  /** Centres summed blocks, adds the l2 term, and copies their diagonals out. */
  private void finish(List<Metric.Block> blocks, MeanRows means, double[] diagonal) {
    // A block knows its curvature well, so its floor fades as the steps shrink.
    double fading = Math.sqrt(plan.floor().share() / 10);
    for (Metric.Block block : blocks) {
      means.centre(block);
      for (int i = 0; i < block.coordinates().length; i++) {
        int at = Cholesky.rowStart(i) + i;
        int coordinate = block.coordinates()[i];
        block.packed()[at] =
            LocalHessian.regularized(
                problem, block.packed()[at] + fading * floor(coordinate), coordinate);
        diagonal[coordinate] = block.packed()[at];
      }
    }
  }

  private void sum(Stream<double[]> vectors, List<Exchange> riders) {
    Stream<Exchange> sums =
        vectors
            .filter(vector -> vector.length > 0)
            .map(vector -> collectives.summingSoon(Disclosure.HESSIAN, vector));
    collectives.run(Stream.concat(riders.stream(), sums).toArray(Exchange[]::new));
  }

  private double floor(int coordinate) {
    return floors.length == 0 ? 0 : floors[coordinate / layout.outputs()];
  }
}
