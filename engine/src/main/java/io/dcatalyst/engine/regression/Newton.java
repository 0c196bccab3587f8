package io.dcatalyst.engine.regression;

import static io.dcatalyst.engine.host.Disclosure.GRADIENT;
import static io.dcatalyst.engine.host.Disclosure.HESSIAN;
import static io.dcatalyst.engine.host.Disclosure.OBJECTIVE;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.kernel.Cholesky;
import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Resolution;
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

  /** θ waits until the coefficients' decrement is below this. */
  private static final double THETA_MAY_MOVE = 1e-1;

  private static final double SHORTEST = 1e-60;
  private static final int MOST_STEPS = 250;

  private final SiteProblem problem;
  private final Basis basis;
  private final Collectives collectives;
  private final LongConsumer work;
  private final NullModel nullModel;
  private final Precision precision;
  private final Runaway runaway;
  private final double[] x;
  private final double[] direction;
  private final double[] hessian;

  private final Memory.Cell phase;
  private final Memory.Cell steps;
  private final Memory.Cell length;

  private final Memory.Cell converged;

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
    precision = new Precision(problem, memory);
    runaway = new Runaway(problem, memory);
    phase = memory.cell("phase", 0);
    steps = memory.cell("steps", 0);
    length = memory.cell("length", 1);

    converged = memory.cell("converged", 0);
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

  /** Of the response, and of each column. */
  private double[] squares(Quadratic model) {
    double[] squares = new double[x.length + 1];
    Arrays.setAll(
        squares, j -> j == x.length ? model.loss() : model.hessian()[Cholesky.rowStart(j) + j]);
    return squares;
  }

  private void start() {
    Quadratic model = problem.likelihood().start();
    double[] squares = {model.loss()};
    double overflows = Sums.clearUnless(true, squares, model.gradient(), model.hessian());
    Sums sums = new Sums(collectives);
    double[] numbers = sums.add(OBJECTIVE, overflows, squares[0]);
    double[] gradient = sums.add(GRADIENT, model.gradient());
    double[] curvature = sums.add(HESSIAN, model.hessian());
    boolean unchecked = collectives.masked() && basis.version() == 0;
    double[] sizes =
        unchecked ? sums.add(HESSIAN, Resolution.terms(squares(model))) : new double[0];
    sums.run();
    Resolution.require(sizes);
    if (numbers[0] > 0) {
      throw new InputException("the squares of some values overflow; divide them inside I()");
    }
    if (problem.penalty().isEmpty()
        ? basis.refineAtStart(curvature)
        : problem.intercept() && basis.centre(curvature)) {
      return;
    }
    precision.start(numbers[1]);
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
    double[] numbers = sums.add(OBJECTIVE, overflows, overflows > 0 ? Double.NaN : own.loss());
    double[] counts = sums.add(OBJECTIVE, movement.far(), movement.against());
    double[] nullTerms = sums.add(OBJECTIVE, nullModel.terms(precision.highestLoss()));
    sums.add(GRADIENT, own.gradient());
    sums.add(GRADIENT, thetaTerms);
    sums.add(HESSIAN, own.hessian());
    sums.run();

    nullModel.advance(nullTerms);
    double next = numbers[1] + problem.penaltyAt(point);
    if (moves && runaway.observe(direction, new Movement(counts[0], counts[1]), precision.flat())) {
      enter(Phase.SEPARATED);
      return false;
    }
    if (numbers[0] > 0 || !improves(next)) {
      retreat();
      return false;
    }
    Kernels.copy(point, x);
    Kernels.copy(own.hessian(), hessian);
    precision.loss.set(next);
    plan(own.gradient(), thetaTerms);
    return true;
  }

  /** No site's loss is negative, so a site whose own is above this knows that a step has failed. */
  private double ceiling() {
    return phase() == Phase.STEP || phase() == Phase.SEARCH
        ? 2 * loss() + precision.rounding()
        : precision.highestLoss();
  }

  private boolean improves(double next) {
    return switch (phase()) {
      case FIRST -> precision.noHigher(next, nullModel.loss());
      case STEP -> precision.noHigher(next, loss()) || precision.lossCannotTell();
      default -> true;
    };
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
    Halvings best =
        Halvings.search(problem, collectives, x, direction, length.get(), loss(), ceiling());
    length.set(best.length());
    if (best.lowersLoss()) {
      enter(Phase.STEP);
    } else if (best.length() < SHORTEST) {
      enter(Phase.STALLED);
    }
  }

  /** Chooses the step from a point that has just been taken. */
  private void plan(double[] gradient, double[] thetaTerms) {
    double before = precision.decrement.get();
    precision.decrement.set(Double.POSITIVE_INFINITY);
    OrderedFactor factor = aim(gradient, hessian);
    if (problem.penalty().isEmpty() && !isReliable(factor)) {
      return;
    }
    precision.decrement.set(
        Math.max(
            0,
            -Kernels.reproducibleDot(gradient, direction)
                - problem.penaltyGrowth(x, 1, direction)));
    enter(Phase.STEP);
    if (problem.theta().isPresent()
        && precision.decrement.get() <= THETA_MAY_MOVE
        && problem.theta().get().advance(thetaTerms, factor, direction)) {
      nullModel.unsettle();
      enter(Phase.FRESH);
      return;
    }
    converged.set(nullModel.settled() && precision.converged(before) ? 1 : 0);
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
      enter(runaway.columns().length > 0 ? Phase.SEPARATED : Phase.STALLED);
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
    return precision.loss.get();
  }

  double nullLoss() {
    return nullModel.loss();
  }

  boolean converged() {
    return converged.get() != 0;
  }

  Precision precision() {
    return precision;
  }

  Runaway runaway() {
    return runaway;
  }
}
