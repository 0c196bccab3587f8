package io.dcatalyst.engine.regression;

import static io.dcatalyst.engine.host.Disclosure.GRADIENT;
import static io.dcatalyst.engine.host.Disclosure.HESSIAN;
import static io.dcatalyst.engine.host.Disclosure.OBJECTIVE;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.formula.Link;
import io.dcatalyst.common.kernel.Cholesky;
import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.regression.Likelihood.Movement;
import io.dcatalyst.engine.regression.Likelihood.Quadratic;
import io.dcatalyst.engine.solver.Solver;
import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/**
 * Newton's method on the pooled likelihood, one sum a step. The message that tests a step also
 * brings the next one's Hessian, the null model's numbers and the evidence on separation.
 */
final class Newton implements Solver {
  /** What the next step does, or why there is none. */
  enum Phase {
    /** Sums the start's least squares, until the basis suits them. */
    START,
    /** Tries their solution against the null model. */
    FIRST,
    /** Evaluates a point that there is no earlier loss to compare with. */
    FRESH,
    /** Tries a step against the loss before it. */
    STEP,
    /** Compares shorter steps, after one has failed. */
    SEARCH,
    SEPARATED,
    STALLED
  }

  // Newton decrements, in units of the dispersion: so the squares of errors in standard errors.
  private static final double THETA_MAY_MOVE = 1e-1;
  private static final double LOSS_CANNOT_TELL = 1e-6;
  private static final double MAY_BE_ROUNDING = 1e-8;
  private static final double FLAT = 1e-13;
  private static final double CONVERGED = 1e-16;

  private static final int SEARCHED_LENGTHS = 16;
  private static final double SHORTEST = 1e-60;
  private static final int MOST_STEPS = 250;

  private final SiteProblem problem;
  private final Basis basis;
  private final Collectives collectives;
  private final LongConsumer work;
  private final NullModel nullModel;
  private final double[] x;
  private final double[] direction;
  private final double[] hessian;

  /** The latest step that moved rows far, in the user's columns; 0 once a step has not. */
  private final double[] runaway;

  private final Memory.Cell phase;
  private final Memory.Cell steps;
  private final Memory.Cell length;
  private final Memory.Cell loss;
  private final Memory.Cell decrement;
  private final Memory.Cell converged;

  /** The size of what the loss is computed from, which sets its rounding error. */
  private final Memory.Cell scale;

  Newton(SiteProblem problem, Collectives collectives, Memory memory, LongConsumer work) {
    this.work = work;
    this.problem = problem;
    this.collectives = collectives;
    basis = problem.basis();
    nullModel =
        new NullModel(
            problem.likelihood(),
            problem.family().link(),
            problem.intercept(),
            memory.scope("null"));
    x = memory.vector("x", basis.size());
    direction = memory.vector("direction", basis.size());
    hessian = memory.vector("hessian", Cholesky.rowStart(basis.size()));
    runaway = memory.vector("runaway", basis.size());
    phase = memory.cell("phase", 0);
    steps = memory.cell("steps", 0);
    length = memory.cell("length", 1);
    loss = memory.cell("loss", Double.NaN);
    decrement = memory.cell("decrement", Double.POSITIVE_INFINITY);
    converged = memory.cell("converged", 0);
    scale = memory.cell("scale", 0);
  }

  @Override
  public boolean step() {
    converged.set(0);
    boolean moved = false;
    switch (phase()) {
      case START -> start();
      case FIRST, FRESH, STEP -> moved = attempt();
      case SEARCH -> search();
      case SEPARATED, STALLED -> throw new IllegalStateException("the fit has ended");
    }
    work.accept(problem.rows().rows());
    steps.add(1);
    if (steps.count() >= MOST_STEPS && phase() != Phase.SEPARATED) {
      enter(Phase.STALLED);
    }
    return moved;
  }

  private void start() {
    Quadratic model = problem.likelihood().start();
    double[] squares = {model.loss()};
    double overflows = Sums.clearUnless(true, squares, model.gradient(), model.hessian());
    Sums sums = new Sums(collectives);
    double[] numbers = sums.add(OBJECTIVE, overflows, squares[0]);
    double[] gradient = sums.add(GRADIENT, model.gradient());
    double[] curvature = sums.add(HESSIAN, model.hessian());
    sums.run();
    if (numbers[0] > 0) {
      throw new InputException("the squares of some values overflow; divide them inside I()");
    }
    if (problem.penalty().isEmpty() && basis.refineAtStart(curvature)) {
      return;
    }
    scale.set(
        numbers[1] + (problem.family().link() == Link.IDENTITY ? 0 : (double) problem.counted()));
    aim(gradient, curvature);
    if (problem.intercept()) {
      x[0] = -gradient[0] / curvature[0];
      direction[0] -= x[0];
      nullModel.startAt(x[0]);
    }
    enter(Phase.FIRST);
  }

  /** Evaluates the next point, and returns whether it was taken. */
  private boolean attempt() {
    Likelihood likelihood = problem.likelihood();
    double[] point = new double[x.length];
    Kernels.combine(1, x, length.get(), direction, point);
    double[] scores = problem.matrix().times(point);
    Quadratic own = likelihood.at(scores);
    double[] thetaTerms =
        problem.theta().map(theta -> theta.terms(problem.glm(), scores)).orElse(new double[0]);
    double overflows =
        Sums.clearUnless(own.loss() <= ceiling(), own.gradient(), own.hessian(), thetaTerms);
    boolean moves = phase() != Phase.FIRST && length.get() > 0;
    Movement movement = moves ? movement() : new Movement(0, 0);

    Sums sums = new Sums(collectives);
    double[] numbers = sums.add(OBJECTIVE, overflows, overflows > 0 ? 0 : own.loss());
    double[] counts = sums.add(OBJECTIVE, movement.far(), movement.against());
    double[] nullTerms = sums.add(OBJECTIVE, nullModel.terms(highestLoss()));
    sums.add(GRADIENT, own.gradient());
    sums.add(GRADIENT, thetaTerms);
    sums.add(HESSIAN, own.hessian());
    sums.run();

    nullModel.advance(nullTerms);
    double next = numbers[1] + penalty(new double[x.length], 1, point);
    if (moves && problem.penalty().isEmpty() && separates(new Movement(counts[0], counts[1]))) {
      enter(Phase.SEPARATED);
      return false;
    }
    if (numbers[0] > 0 || !improves(next)) {
      retreat();
      return false;
    }
    Kernels.copy(point, x);
    Kernels.copy(own.hessian(), hessian);
    loss.set(next);
    plan(own.gradient(), thetaTerms);
    return true;
  }

  /** No site's loss is negative, so a site whose own is above this knows that a step has failed. */
  private double ceiling() {
    return phase() == Phase.STEP || phase() == Phase.SEARCH
        ? 2 * loss.get() + rounding()
        : highestLoss();
  }

  private double highestLoss() {
    return 1e12 * scale.get();
  }

  private boolean improves(double next) {
    double slack = 1 + 1e-10;
    return switch (phase()) {
      case FIRST -> next <= slack * nullModel.loss() + rounding();
      case STEP -> next <= slack * loss.get() + rounding() || decrementBelow(LOSS_CANNOT_TELL);
      default -> true;
    };
  }

  private boolean separates(Movement movement) {
    Kernels.copy(movement.far() > 0 ? basis.toUser(direction) : new double[x.length], runaway);
    boolean flat = decrement.get() <= FLAT * meanDeviance();
    return movement.far() > 0 && (movement.against() == 0 || flat);
  }

  private void retreat() {
    if (phase() == Phase.STEP) {
      enter(Phase.SEARCH);
    } else if (length.get() > 0) {
      length.set(0);
      enter(Phase.FRESH);
    } else {
      throw new InputException(
          "the offsets differ by so much that the means overflow. An offset is added to the"
              + " logarithm of the mean, so write offset(log(exposure))");
    }
  }

  private void search() {
    double[] scores = problem.matrix().times(x);
    double[] changes = problem.matrix().times(direction);
    double[] moved = new double[scores.length];
    double[] losses = new double[SEARCHED_LENGTHS];
    for (int i = 0; i < losses.length; i++) {
      Kernels.combine(1, scores, Math.scalb(length.get(), -1 - i), changes, moved);
      double own = problem.likelihood().loss(moved);
      losses[i] = own <= ceiling() ? own : ceiling();
    }
    collectives.sum(OBJECTIVE, losses);
    double now = penalty(new double[x.length], 1, x);
    Arrays.setAll(
        losses, i -> losses[i] + now + penalty(x, Math.scalb(length.get(), -1 - i), direction));
    int best = losses.length - 1;
    for (int i = best; i >= 0; i--) {
      best = losses[i] < Math.min(losses[best], loss.get()) ? i : best;
    }
    length.set(Math.scalb(length.get(), -1 - best));
    if (losses[best] < loss.get()) {
      enter(Phase.STEP);
    } else if (length.get() < SHORTEST) {
      enter(Phase.STALLED);
    }
  }

  /** Chooses the step from a point that has just been taken. */
  private void plan(double[] gradient, double[] thetaTerms) {
    double before = decrement.get();
    decrement.set(Double.POSITIVE_INFINITY);
    OrderedFactor factor = aim(gradient, hessian);
    if (problem.penalty().isEmpty() && !isReliable(factor)) {
      return;
    }
    decrement.set(Math.max(0, -OrderedFactor.dot(gradient, direction) - penalty(x, 1, direction)));
    enter(Phase.STEP);
    if (problem.theta().isPresent()
        && decrement.get() <= THETA_MAY_MOVE
        && problem.theta().get().advance(thetaTerms, factor, direction)) {
      nullModel.unsettle();
      enter(Phase.FRESH);
      return;
    }
    boolean atRounding =
        decrement.get() >= before / 2
            && (decrementBelow(MAY_BE_ROUNDING) || decrement.get() <= 1e-4 * rounding());
    converged.set(nullModel.settled() && (decrementBelow(CONVERGED) || atRounding) ? 1 : 0);
  }

  /** If it is not, this has said what happens next. */
  private boolean isReliable(OrderedFactor factor) {
    if (basis.refine(hessian, factor, x)) {
      Arrays.fill(direction, 0);
      length.set(0);
      enter(Phase.FRESH);
      return false;
    }
    if (IntStream.range(0, x.length).anyMatch(j -> !factor.kept(j) && !basis.isAliased(j))) {
      // All curvature along some column has underflowed.
      enter(Arrays.stream(runaway).anyMatch(part -> part != 0) ? Phase.SEPARATED : Phase.STALLED);
      return false;
    }
    return true;
  }

  /** Sets the direction from x, and returns the factor that gave it. */
  private OrderedFactor aim(double[] gradient, double[] curvature) {
    length.set(1);
    if (problem.penalty().isPresent()) {
      ProximalStep.Step step = problem.penalty().get().from(x, gradient, curvature);
      Kernels.copy(step.direction(), direction);
      return step.factor();
    }
    OrderedFactor factor = basis.factor(curvature);
    Kernels.copy(factor.solve(gradient), direction);
    Kernels.scale(-1, direction);
    return factor;
  }

  private double penalty(double[] from, double distance, double[] along) {
    return problem.penalty().map(penalty -> penalty.growth(from, distance, along)).orElse(0.0);
  }

  private boolean decrementBelow(double bound) {
    double unit = meanDeviance();
    return decrement.get()
        <= bound * (problem.family().estimatesDispersion() ? unit : Math.min(1, unit));
  }

  private double meanDeviance() {
    return 2 * (loss.get() + rounding()) / (double) problem.counted();
  }

  /** A loss that cannot be told from 0. */
  double rounding() {
    return 1e-22 * scale.get();
  }

  private void enter(Phase next) {
    phase.set(Arrays.asList(Phase.values()).indexOf(next));
  }

  Phase phase() {
    return Phase.values()[(int) phase.count()];
  }

  /** What the Newton step from here would do to this site's rows. */
  Movement movement() {
    return problem.likelihood().movement(problem.matrix().times(direction));
  }

  /** In the working basis. */
  @Override
  public double[] x() {
    return x;
  }

  double[] hessian() {
    return hessian;
  }

  /** With any penalty. */
  double loss() {
    return loss.get();
  }

  double nullLoss() {
    return nullModel.loss();
  }

  /** gᵀH⁻¹g at x; infinite where it is not known. */
  double decrement() {
    return decrement.get();
  }

  boolean converged() {
    return converged.get() != 0;
  }

  /** The columns that have a part in the separating direction. */
  int[] runawayColumns() {
    double[] parts = new double[x.length];
    Arrays.setAll(parts, j -> Math.abs(runaway[j]) * basis.length(j));
    double largest = Arrays.stream(parts).max().orElse(0);
    return IntStream.range(0, x.length).filter(j -> parts[j] > 1e-6 * largest).toArray();
  }
}
