package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.problem.CurvatureFloor;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.problem.SeparateLosses;
import io.dcatalyst.common.problem.SquaredLoss;
import io.dcatalyst.common.shard.WeightLayout;
import io.dcatalyst.engine.curvature.HessianShape;
import io.dcatalyst.engine.curvature.RowSample;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.solver.SolverContext;

/** How much of the Hessian the agents share, when, and how cautiously. The same on all of them. */
final class CurvaturePlan {
  /** How long a wide problem tries one kind of metric before the other. */
  private static final int ITERATIONS_PER_TRY = 500;

  /** By then, the weights that a wide lasso uses are mostly known. */
  private static final int ITERATIONS_TO_SELECT = 100;

  /** A Hessian of so few weights adds little to a message. */
  private static final int SMALL = 64;

  /** So many products take an agent some milliseconds, which is less than a round. */
  private static final double CHEAP = 1e7;

  /** The Hessian of rows with fewer entries costs only a few gradients. */
  private static final int LONG_ROW = 50;

  private static final int FAILURES_OF_SAMPLES = 3;

  private final Problem problem;
  private final WeightLayout layout;
  private final HessianShape shape;
  private final long rows;
  private final boolean cheap;
  private final boolean costly;
  private final Memory.Cell iterations;
  private final Memory.Cell lastShared;
  private final Memory.Cell missed;
  private final Memory.Cell decrease;
  private final Memory.Cell share;
  private final Memory.Cell failed;

  CurvaturePlan(SolverContext context, Memory memory) {
    problem = context.problem();
    layout = problem.layout();
    shape = HessianShape.of(layout);
    rows = context.rows();
    cheap =
        layout.dimension() <= SMALL
            && (double) context.entries() * layout.dimension()
                <= CHEAP * context.collectives().size();
    costly = RowSample.suits(problem) && context.entries() >= LONG_ROW * rows;
    iterations = memory.cell("iterations", 0);
    lastShared = memory.cell("last-shared", 0);
    missed = memory.cell("missed", 0);
    decrease = memory.cell("decrease", 0);
    share = memory.cell("share", 1);
    failed = memory.cell("failed", 0);
  }

  int widestBlock() {
    return shape.widestBlock();
  }

  boolean narrow() {
    return shape.narrow();
  }

  /** Whether what is shared is the Hessian itself. */
  boolean exact() {
    return narrow() && shape.isExactFor(problem.data().loss());
  }

  /**
   * Whether a wide problem gets blocks for its heaviest columns. They cure collinear columns, and
   * finish a lasso whose weights in use are known. But they slow a smooth problem on text, so there
   * they take turns with the diagonal alone.
   */
  boolean withBlocks() {
    return problem.penalty().isZero()
        ? iterations.count() / ITERATIONS_PER_TRY % 2 == 1
        : iterations.count() >= ITERATIONS_TO_SELECT;
  }

  /**
   * The weight of a wide problem's diagonal. With more features than rows, most directions have no
   * curvature but l2. Dividing by the whole diagonal would make those the slowest, so only its
   * largest entries get a say.
   */
  double diagonalWeight() {
    boolean mostlyFlat = rows < layout.features() && problem.penalty().isZero() && problem.l2() > 0;
    return mostlyFlat && !withBlocks() ? 0.01 : 1;
  }

  CurvatureFloor floor() {
    return new CurvatureFloor(share.get(), decrease.get());
  }

  /** Whether the curvature never changes, so that one look at it is enough. */
  boolean constant() {
    return narrow()
        && problem.data().loss() instanceof SeparateLosses separate
        && separate.loss() instanceof SquaredLoss;
  }

  /** Whether Hessians are few and from few rows, which ends if steps fail. */
  boolean rough() {
    return costly && narrow() && !constant() && failed.count() < FAILURES_OF_SAMPLES;
  }

  boolean atStart() {
    return iterations.count() == 0;
  }

  /** Curvature changes quickly at first, and ever more slowly. */
  boolean due() {

    double growth = rough() ? 0.6 : 0.2;
    double wait =
        cheap
            ? 1
            : narrow()
                ? Math.min(Math.max(3, growth * iterations.get()), 3 + layout.dimension() / 100.0)
                : Math.min(3 + 0.4 * iterations.get(), withBlocks() ? 12 : 50);
    return !constant() && iterations.get() - lastShared.get() + 1 >= wait;
  }

  void observe(StepReport report, boolean taken, boolean shared, double objective) {
    iterations.add(1);
    failed.add(taken ? 0 : 1);
    if (shared) {
      lastShared.set(iterations.get());
    }
    double expected = Math.min(-report.linear(), objective);
    if (expected > 0) {
      // The tiny steps that follow a failure do not mean that the end is near.
      missed.set(Math.max(missed.get() / 2, taken ? 0 : expected));
      decrease.set(Math.max(missed.get(), expected));
      share.set(Math.max(1e-6, Math.min(1, 10 * decrease.get() / objective)));
    }
  }
}
