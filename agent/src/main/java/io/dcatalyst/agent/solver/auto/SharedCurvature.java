package io.dcatalyst.agent.solver.auto;

import io.dcatalyst.agent.gossip.Peers;
import io.dcatalyst.agent.gossip.Protocol;
import io.dcatalyst.agent.host.Memory;
import io.dcatalyst.agent.solver.SolverContext;
import io.dcatalyst.common.kernel.Cholesky;
import io.dcatalyst.common.problem.MultinomialLoss;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.problem.SeparateLosses;
import io.dcatalyst.common.problem.SquaredLoss;
import io.dcatalyst.common.shard.Layout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The part of the surrogate that all agents hold alike, so that the partition does not matter: as
 * much of the Hessian as is affordable, summed now and then along the spanning tree.
 */
final class SharedCurvature {
  /** The most coordinates in a dense block. */
  private static final int WIDEST_BLOCK = 1024;

  /** The most numbers in all blocks together: 32 MB. */
  private static final int MOST_NUMBERS = 4_000_000;

  /** A wide problem that is still unsolved after so many iterations tries another metric. */
  private static final int ITERATIONS_PER_TRY = 200;

  private final Problem problem;
  private final Layout layout;
  private final Peers peers;
  private final int widest;
  private final boolean narrow;
  private final boolean underdetermined;
  private final double cost;
  private final Memory saved;
  private final Memory.Cell iterations;
  private final Memory.Cell lastShared;
  private final Memory.Cell shares;
  private final Memory.Cell caution;
  private Metric metric;

  /**
   * A new metric, for the point at which it was shared.
   *
   * @param supersedesSecants whether it is the Hessian itself, which older steps could only spoil
   */
  record Update(double[] diagonal, List<Metric.Block> blocks, boolean supersedesSecants) {}

  SharedCurvature(SolverContext context, Memory memory) {
    problem = context.problem();
    layout = problem.layout();
    peers = context.peers();
    widest = Math.min(WIDEST_BLOCK, (int) Math.sqrt(2.0 * MOST_NUMBERS / layout.outputs()));
    narrow = layout.columns() <= widest;
    underdetermined = context.rows() < layout.features();
    cost = (double) context.entries() / (double) context.rows() * layout.columns();
    saved = memory.scope("metric");
    iterations = memory.cell("iterations", 0);
    lastShared = memory.cell("last-shared", 0);
    shares = memory.cell("shares", 0);
    caution = memory.cell("caution", 1);
    metric = load();
  }

  Metric metric() {
    return metric;
  }

  /** {@code decrease} is the relative one that the last step expected. */
  void aged(double decrease) {
    iterations.add(1);
    caution.set(decrease > 1e-6 ? Math.min(1, 10 * decrease) : 1e-6);
  }

  /** Curvature changes quickly at first, and ever more slowly. */
  boolean due() {
    long age = iterations.count() - lastShared.count() + 1;
    if (narrow
        && problem.data().loss() instanceof SeparateLosses separate
        && separate.loss() instanceof SquaredLoss) {
      return false;
    }
    double wait = narrow ? 2 + 0.15 * iterations.get() : 3 + 0.4 * iterations.get();
    return age >= Math.min(wait, narrow ? 12 : 50);
  }

  /** Sums the curvature at x, with some other protocols in the same messages. */
  Update share(double[] x, Protocol... riders) {
    LocalHessian local = new LocalHessian(problem.data(), x, caution.get(), peers.size());
    lastShared.set(iterations.get() + (shares.get() == 0 ? 0 : 1));
    shares.add(1);
    return narrow ? shareWhole(local, riders) : shareWide(local, x, riders);
  }

  private Update shareWhole(LocalHessian local, Protocol[] riders) {
    List<Metric.Block> blocks = new ArrayList<>();
    if (problem.data().loss() instanceof MultinomialLoss loss
        && layout.dimension() <= WIDEST_BLOCK) {
      blocks.add(new Metric.Block(Metric.range(layout.dimension()), local.whole(loss)));
    } else {
      for (int k = 0; k < layout.outputs(); k++) {
        blocks.add(block(local, k, Metric.range(layout.columns())));
      }
    }
    double[] diagonal = new double[layout.dimension()];
    sumBlocks(blocks, diagonal, riders);
    boolean exact = blocks.size() == 1 || !(problem.data().loss() instanceof MultinomialLoss);
    return new Update(diagonal, blocks, exact);
  }

  private Update shareWide(LocalHessian local, double[] x, Protocol[] riders) {
    double[] diagonal = local.diagonal();
    boolean smooth = problem.penalty().isZero();
    boolean secondTry = iterations.count() / ITERATIONS_PER_TRY % 3 != 0;
    boolean withBlocks = secondTry || (!smooth);
    double[] inUse = new double[withBlocks && !smooth ? diagonal.length : 0];
    Arrays.setAll(inUse, i -> x[i] != 0 ? 1 : 0);
    run(riders, Stream.of(diagonal, inUse));
    List<Metric.Block> blocks = new ArrayList<>();
    for (int k = 0; withBlocks && k < layout.outputs(); k++) {
      blocks.add(block(local, k, heaviestColumns(k, diagonal, inUse)));
    }
    // With more features than rows, most directions have no curvature but l2. Dividing by the whole
    // diagonal would make those the slowest, so only its largest entries get a say.
    double say = underdetermined && smooth && problem.l2() > 0 && !secondTry ? 0.01 : 1;
    Arrays.setAll(diagonal, i -> regularized(say * diagonal[i], i));
    if (withBlocks) {
      sumBlocks(blocks, diagonal);
    }
    return new Update(diagonal, blocks, false);
  }

  private int[] heaviestColumns(int output, double[] diagonal, double[] inUse) {
    int outputs = layout.outputs();
    return IntStream.range(0, layout.columns())
        .filter(c -> diagonal[c * outputs + output] > 0)
        .filter(c -> inUse.length == 0 || inUse[c * outputs + output] > 0)
        .boxed()
        .sorted(Comparator.comparingDouble(c -> -diagonal[c * outputs + output]))
        .limit(Math.min(widest, 9999))
        .mapToInt(c -> c)
        .sorted()
        .toArray();
  }

  private Metric.Block block(LocalHessian local, int output, int[] columns) {
    int[] coordinates = Arrays.stream(columns).map(c -> c * layout.outputs() + output).toArray();
    return new Metric.Block(coordinates, local.block(output, columns));
  }

  /** Also adds the l2 term, and copies the blocks' diagonals out. */
  private void sumBlocks(List<Metric.Block> blocks, double[] diagonal, Protocol... riders) {
    run(riders, blocks.stream().map(block -> block.packed));
    for (Metric.Block block : blocks) {
      for (int i = 0; i < block.coordinates.length; i++) {
        int at = Cholesky.rowStart(i) + i;
        block.packed[at] = regularized(block.packed[at], block.coordinates[i]);
        diagonal[block.coordinates[i]] = block.packed[at];
      }
    }
  }

  private void run(Protocol[] riders, Stream<double[]> summed) {
    peers.run(
        Stream.concat(Arrays.stream(riders), summed.map(peers::summing)).toArray(Protocol[]::new));
  }

  private double regularized(double curvature, int coordinate) {
    double sum = curvature + (coordinate < layout.penalized() ? problem.l2() : 0);
    // A weight that no row feels has no gradient either, so any positive number serves.
    return sum > 1e-200 ? sum : 1;
  }

  void adopt(Update update) {
    saved.clear();
    saved.once("diagonal", update::diagonal);
    saved.onceNumber("blocks", () -> update.blocks().size());
    for (int b = 0; b < update.blocks().size(); b++) {
      Metric.Block block = update.blocks().get(b);
      saved.once(
          "coordinates" + b, () -> Arrays.stream(block.coordinates).asDoubleStream().toArray());
      saved.once("packed" + b, () -> block.packed);
    }
    metric = load();
  }

  private Metric load() {
    List<Metric.Block> blocks = new ArrayList<>();
    for (int b = 0; b < saved.onceNumber("blocks", () -> 0); b++) {
      int[] coordinates = Arrays.stream(stored("coordinates" + b)).mapToInt(c -> (int) c).toArray();
      blocks.add(new Metric.Block(coordinates, stored("packed" + b)));
    }
    return new Metric(stored("diagonal"), blocks, centredGroup());
  }

  private double[] stored(String name) {
    return saved.once(name, () -> new double[0]);
  }

  /**
   * Adding one number to all classes' weights leaves a multinomial loss as it is, so under l2 alone
   * the best weights of a feature sum to zero. Staying there removes the flattest directions.
   */
  private int centredGroup() {
    boolean free = problem.data().loss() instanceof MultinomialLoss && problem.penalty().isZero();
    return free ? layout.outputs() : 1;
  }

  double[] centred(double[] start) {
    double[] centred = start.clone();
    Metric.centre(centred, centredGroup());
    return centred;
  }
}
