package io.dcatalyst.engine.solver.workingset;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.problem.L1Box;
import io.dcatalyst.common.problem.Penalty;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.shard.FeatureIds;
import io.dcatalyst.common.shard.WeightLayout;
import io.dcatalyst.engine.certificate.Certificate;
import io.dcatalyst.engine.certificate.Certifier;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.solver.Solver;
import io.dcatalyst.engine.solver.SolverContext;
import io.dcatalyst.engine.solver.StoppingRule;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Solves in stages. Each takes the features in use and the most urgent others, solves on those
 * alone, and ranks all features again. Only the whole problem is ever certified. The sets grow if
 * the stages go on, up to all features, so this converges whenever the solver within does.
 */
public final class WorkingSet implements Solver {
  private static final String SCOPE = "working-set";

  /** Up to so many weights, the solver within takes exact Newton steps. */
  private static final int NARROW = 1024;

  /** A smaller set would save few bytes, and cost more stages. */
  private static final int LEAST_WEIGHTS = 256;

  /** A set has this many times the features in use, as far as it stays narrow. */
  private static final int GROWTH = 4;

  private static final int STAGES_PER_DOUBLING = 12;

  /** From this share of a set in use, it has too little room for others. */
  private static final double FULL = 0.97;

  /** From this share of all features, a set that is not narrow saves too little. */
  private static final double NEARLY_ALL = 0.75;

  /** A stage aims at this share of the whole problem's gap. */
  private static final double ACCURACY = 0.01;

  private final SolverContext context;
  private final Function<SolverContext, SparseSolver> solvers;
  private final L1Box box;
  private final double tolerance;
  private final Screening screening;
  private final Memory stageMemory;

  /** Where the present stage began; the same on all agents. */
  private final double[] w;

  private final Memory.Cell objective;
  private final Memory.Cell gap;
  private final Memory.Cell stages;

  /** Built when a stage's first step is due, since that takes rounds. */
  private @Nullable Stage stage;

  /** {@code restriction} is null once all features are in. */
  private record Stage(@Nullable Restriction restriction, SparseSolver solver) {}

  /** The solver within, wrapped if the problem gains by it and was not begun without. */
  public static Solver around(
      Function<SolverContext, SparseSolver> solvers, SolverContext context) {
    WeightLayout layout = context.problem().layout();
    boolean begunWithout = !context.memory().isEmpty() && context.memory().scope(SCOPE).isEmpty();
    Penalty penalty = context.problem().penalty();
    return suits(penalty, layout.features(), context.rows())
            && layout.dimension() > NARROW
            && !begunWithout
        ? new WorkingSet(solvers, context, (L1Box) penalty)
        : solvers.apply(context);
  }

  /** Whether this is a lasso that must leave most features out. */
  public static boolean suits(Penalty penalty, int features, long rows) {
    return penalty instanceof L1Box box
        && box.l1() > 0
        && box.lowest() <= 0
        && box.highest() >= 0
        && features > rows;
  }

  /** Whether a narrow set has room for more than so many features. */
  public static boolean staysNarrow(int inUse, int outputs) {
    return inUse < FULL * narrow(outputs);
  }

  private static int narrow(int outputs) {
    return NARROW / outputs - 1;
  }

  private WorkingSet(
      Function<SolverContext, SparseSolver> solvers, SolverContext context, L1Box box) {
    this.solvers = solvers;
    this.context = context;
    this.box = box;
    tolerance = context.spec().get(Options.TOL);
    Memory memory = context.memory().scope(SCOPE);
    screening = new Screening(context, box, memory.scope("screening"));
    stageMemory = memory.scope("stage");
    w = memory.once("w", () -> context.start().clone());
    objective = memory.cell("objective", Double.NaN);
    gap = memory.cell("gap", Double.NaN);
    stages = memory.cell("stages", 0);
    memory.onceDo("start", this::planStage);
    if (!stageMemory.scope("solver").isEmpty()) {
      stage();
    }
  }

  @Override
  public boolean step() {
    if (stage == null && stages.count() == 1 && gap.get() <= tolerance) {
      // The start may pass as it is.
      return true;
    }
    Stage now = stage();
    boolean ended = now.solver().step();
    if (now.restriction() != null && solved(now.solver(), now.restriction(), ended)) {
      Kernels.copy(agreedPoint(), w);
      planStage();
    }
    return ended;
  }

  /** The best that the agents have, which takes rounds in the middle of a stage. */
  private double[] agreedPoint() {
    if (stage == null || stage.restriction() == null) {
      return w.clone();
    }
    double[] part = context.collectives().broadcast(Disclosure.MODEL, stage.solver().candidate());
    return stage.restriction().extend(part);
  }

  /** By the solver's own estimate. The ranking that follows is test enough. */
  private boolean solved(Solver solver, Restriction part, boolean iterationEnded) {
    Certifier unused =
        new Certifier(part.problem(), context.collectives(), tolerance, new Memory());
    StoppingRule rule = solver.stoppingRule(unused).orElseThrow();
    return rule.due(iterationEnded) || rule.stalled();
  }

  private void planStage() {
    Screening.Ranking ranking = screening.at(w);
    int all = context.problem().layout().features();
    // With the right features and no progress, only the whole solver's own test can tell why.
    boolean stuck =
        stages.count() > 0
            && !ranking.wantsMoreThan(features())
            && !(ranking.gap() < gap.get() / 2);
    double size = stuck ? all : size(ranking.inUse());
    boolean worthwhile =
        size < all
            && (size <= NEARLY_ALL * all || size <= narrow(context.problem().layout().outputs()));
    FeatureIds chosen = worthwhile ? ranking.mostUrgent((int) size) : FeatureIds.range(0, all);
    objective.set(ranking.objective());
    gap.set(ranking.gap());
    stages.add(1);
    stage = null;
    stageMemory.clear();
    stageMemory.once("features", chosen::packed);
  }

  private double size(int inUse) {
    int outputs = context.problem().layout().outputs();
    double roomy = Math.max(LEAST_WEIGHTS / outputs + 1, (double) GROWTH * inUse);
    // A stage that is not narrow takes as many rounds as the whole problem, so there is only one.
    double wanted =
        staysNarrow(inUse, outputs) ? Math.min(roomy, narrow(outputs)) : Double.POSITIVE_INFINITY;
    return Math.scalb(wanted, (int) stages.count() / STAGES_PER_DOUBLING);
  }

  private FeatureIds features() {
    return FeatureIds.unpack(stageMemory.find("features").orElseThrow());
  }

  private Stage stage() {
    if (stage == null) {
      FeatureIds features = features();
      Problem whole = context.problem();
      int all = whole.layout().features();
      Restriction part = features.size() == all ? null : new Restriction(whole, box, features);
      double aim = Math.max(tolerance / 10, ACCURACY * (gap.get() < 1 ? gap.get() : 1));
      SolverContext inner =
          new SolverContext(
              part == null ? whole : part.problem(),
              part == null ? w.clone() : part.restrict(w),
              context.rows(),
              (long) ((double) context.entries() / all * features.size()),
              part == null ? context.spec() : context.spec().with(Options.TOL, aim),
              context.collectives(),
              stageMemory.scope("solver"),
              context.diagnostics());
      stage = new Stage(part, solvers.apply(inner));
    }
    return stage;
  }

  /** The solver that has all features, once there is one. */
  private Optional<Solver> unrestricted() {
    return Optional.ofNullable(stage).filter(now -> now.restriction() == null).map(Stage::solver);
  }

  @Override
  public double[] x() {
    return unrestricted().map(Solver::x).orElse(w);
  }

  @Override
  public Optional<StoppingRule> stoppingRule(Certifier certifier) {
    return unrestricted()
        .map(solver -> solver.stoppingRule(certifier))
        .orElseGet(() -> Optional.of(new BetweenStages(certifier)));
  }

  /** Tests the point at which a stage ended, if the ranking's gap says that it may pass. */
  private final class BetweenStages implements StoppingRule {
    private final Certifier certifier;

    BetweenStages(Certifier certifier) {
      this.certifier = certifier;
    }

    /** With room for a step that also begins a stage, in two sums, and ends it, in two more. */
    @Override
    public int rounds() {
      return certifier.testRounds() + 4 * context.collectives().sumRounds();
    }

    @Override
    public boolean due(boolean iterationEnded) {
      return stage == null && gap.get() <= tolerance;
    }

    @Override
    public Certificate certify(long roundsLeft) {
      return certifier.test(agreedPoint(), roundsLeft);
    }

    @Override
    public void rejected(double trueGap) {
      gap.set(trueGap);
    }

    @Override
    public Optional<Estimate> estimate() {
      return Optional.of(new Estimate(objective.get(), gap.get()));
    }
  }
}
