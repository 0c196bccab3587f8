package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.kernel.Cholesky;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.L1Box;
import io.dcatalyst.common.problem.MultinomialLoss;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.problem.SeparateLosses;
import io.dcatalyst.common.shard.WeightLayout;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Exchange;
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
 * matter: as much of the Hessian as the plan allows, summed along the spanning tree.
 */
final class SharedCurvature {
  private final Problem problem;
  private final WeightLayout layout;
  private final Collectives collectives;
  private final CurvaturePlan plan;

  private final double[] leastKept;

  /** By column; empty where there are none. */
  private final double[] floors;

  /**
   * A metric for the point at which it was shared.
   *
   * @param supersedesSecants whether it is the Hessian itself, which older steps could only spoil
   */
  record Update(double[] diagonal, List<Metric.Block> blocks, boolean supersedesSecants) {}

  SharedCurvature(SolverContext context, CurvaturePlan plan, Memory memory) {
    this.plan = plan;
    problem = context.problem();
    layout = problem.layout();
    collectives = context.collectives();
    floors = memory.once("floors", this::floors);
    // Narrower Hessians are cheap enough as they are.
    leastKept = new double[layout.columns() > 400 && problem.l2() > 0 ? problem.data().rows() : 0];
    Arrays.setAll(
        leastKept, row -> 0.3 * problem.l2() / problem.data().design().rowNormSquared(row));
  }

  /**
   * Once a rare feature's rows are classified well, its curvature vanishes, and l1 would wipe its
   * weight out in one step. A floor of l1 times the feature's size lets its scores change by about
   * 1 at most.
   */
  private double[] floors() {
    DataTerm data = problem.data();
    boolean classifies = !(data.loss() instanceof SeparateLosses each) || each.loss().classifies();
    if (plan.narrow()
        || !classifies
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
  Update share(DataTerm data, double[] x, Exchange... riders) {
    LocalHessian local = new LocalHessian(data, x, plan.floor(), leastKept, collectives.size());
    return plan.narrow() ? shareNarrow(local, riders) : shareWide(local, x, riders);
  }

  private Update shareNarrow(LocalHessian local, Exchange[] riders) {
    List<Metric.Block> blocks = new ArrayList<>();
    if (problem.data().loss() instanceof MultinomialLoss loss && plan.oneBlock()) {
      blocks.add(new Metric.Block(Metric.range(layout.dimension()), local.whole(loss)));
    } else {
      for (int k = 0; k < layout.outputs(); k++) {
        blocks.add(block(local, k, Metric.range(layout.columns())));
      }
    }
    double[] diagonal = new double[layout.dimension()];
    sumBlocks(blocks, diagonal, riders);
    return new Update(diagonal, blocks, plan.exact());
  }

  private Update shareWide(LocalHessian local, double[] x, Exchange[] riders) {
    double[] diagonal = local.diagonal();
    double[] inUse = new double[plan.withBlocks() && !problem.penalty().isZero() ? x.length : 0];
    Arrays.setAll(inUse, i -> x[i] != 0 ? 1 : 0);
    sum(Stream.of(diagonal, inUse), riders);
    List<Metric.Block> blocks = new ArrayList<>();
    boolean covered = plan.withBlocks() && !(problem.data().loss() instanceof MultinomialLoss);
    for (int k = 0; plan.withBlocks() && k < layout.outputs(); k++) {
      int[] columns = heaviestColumns(k, diagonal, inUse);
      covered &= columns.length < plan.widestBlock();
      blocks.add(block(local, k, columns));
    }
    double weight = plan.diagonalWeight();
    Arrays.setAll(diagonal, i -> regularized(weight * diagonal[i] + floor(i), i));
    sumBlocks(blocks, diagonal);
    return new Update(diagonal, blocks, covered);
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

  private Metric.Block block(LocalHessian local, int output, int[] columns) {
    int[] coordinates = Arrays.stream(columns).map(c -> c * layout.outputs() + output).toArray();
    return new Metric.Block(coordinates, local.block(output, columns));
  }

  /** Also adds the l2 term, and copies the blocks' diagonals out. */
  private void sumBlocks(List<Metric.Block> blocks, double[] diagonal, Exchange... riders) {
    sum(blocks.stream().map(block -> block.packed), riders);
    // A block knows its curvature well, so its floor fades as the steps shrink.
    double fading = Math.sqrt(plan.floor().share() / 10);
    for (Metric.Block block : blocks) {
      for (int i = 0; i < block.coordinates.length; i++) {
        int at = Cholesky.rowStart(i) + i;
        int coordinate = block.coordinates[i];
        block.packed[at] = regularized(block.packed[at] + fading * floor(coordinate), coordinate);
        diagonal[coordinate] = block.packed[at];
      }
    }
  }

  private void sum(Stream<double[]> vectors, Exchange[] riders) {
    Stream<Exchange> sums =
        vectors
            .filter(vector -> vector.length > 0)
            .map(vector -> collectives.summing(Disclosure.HESSIAN, vector));
    collectives.run(Stream.concat(Arrays.stream(riders), sums).toArray(Exchange[]::new));
  }

  private double floor(int coordinate) {
    return floors.length == 0 ? 0 : floors[coordinate / layout.outputs()];
  }

  private double regularized(double curvature, int coordinate) {
    // The last bits outweigh the rounding errors that could make a singular Hessian indefinite.
    double sum = (1 + 1e-14) * curvature + (coordinate < layout.penalized() ? problem.l2() : 0);
    // A weight that no row feels has no gradient either, so any positive number serves.
    return sum > 1e-200 ? sum : 1;
  }
}
