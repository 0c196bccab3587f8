package io.dcatalyst.engine.solver.method;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Exchange;
import io.dcatalyst.engine.collective.Polynomial;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.solver.SolverContext;
import io.dcatalyst.engine.solver.constants.Constants;
import io.dcatalyst.engine.solver.constants.Curvature;
import java.util.Arrays;
import java.util.function.DoubleSupplier;

/**
 * All that a method sees on one agent: f_i(x) + (δ/2)‖x − z‖² and r(x), their constants, the other
 * agents, and a place for its state. Outside an outer loop δ is 0.
 */
public final class LocalProblem {
  private final SolverContext context;
  private final Problem problem;
  private final SmoothPenalty extra;
  private final double delta;
  private final double[] centre;
  private final Constants constants;

  public LocalProblem(SolverContext context, SmoothPenalty extra) {
    this(context, extra, 0);
  }

  private LocalProblem(SolverContext context, SmoothPenalty extra, double delta) {
    this.context = context;
    this.extra = extra;
    this.delta = delta;
    problem = context.problem();
    centre = delta == 0 ? context.start() : context.memory().once("centre", context.start()::clone);
    constants = new Constants(context, curvature(), delta);
  }

  LocalProblem withProximalTerm(double weight) {
    return new LocalProblem(context, extra, weight);
  }

  void moveCentre(double[] to) {
    Kernels.copy(to, centre);
  }

  SolverContext context() {
    return context;
  }

  public int dimension() {
    return problem.dimension();
  }

  public double delta() {
    return delta;
  }

  public Constants constants() {
    return constants;
  }

  public Curvature curvature() {
    return new Curvature(problem, extra.maxCurvature());
  }

  public DataTerm data() {
    return problem.data();
  }

  public Collectives collectives() {
    return context.collectives();
  }

  /** Replaces each vector v with p(W)·v. Several vectors share the same rounds. */
  public void gossip(Polynomial polynomial, double[]... vectors) {
    Exchange[] exchanges = new Exchange[vectors.length];
    Arrays.setAll(
        exchanges, k -> collectives().gossiping(Disclosure.ITERATES, polynomial, vectors[k]));
    collectives().run(exchanges);
  }

  public double rho() {
    return collectives().topology().rho();
  }

  public void gradient(double[] x, double[] out) {
    problem.evaluate(x, out);
    extra.addGradient(1, x, out);
    for (int i = 0; delta > 0 && i < out.length; i++) {
      out[i] += delta * (x[i] - centre[i]);
    }
  }

  /** Adds {@code factor} times ∇p(x) − ∇p(y), where p is all of the function but its loss. */
  void addPenaltyDifference(double factor, double[] x, double[] y, double[] sum) {
    int penalized = problem.layout().penalized();
    double weight = factor * (problem.l2() + delta);
    for (int i = 0; i < penalized; i++) {
      sum[i] += weight * (x[i] - y[i]);
    }
    for (int i = penalized; i < sum.length; i++) {
      sum[i] += factor * delta * (x[i] - y[i]);
    }
    extra.addGradient(factor, x, sum);
    extra.addGradient(-factor, y, sum);
  }

  /** In place: argmin_p r(p) + ‖p − x‖²/(2·step). */
  public void prox(double[] x, double step) {
    problem.penalty().prox(x, step);
  }

  /** Whether r is 0. */
  public boolean smooth() {
    return problem.penalty().isZero();
  }

  /** Corrects stored gradients for a move of the centre, which changes all of them alike. */
  public void shiftGradients(double[] from, double[] to, double[]... gradients) {
    for (double[] gradient : gradients) {
      for (int i = 0; i < gradient.length; i++) {
        gradient[i] += delta * (from[i] - to[i]);
      }
    }
  }

  /** The method's own scope. */
  public Memory memory() {
    return context.memory().scope("method");
  }

  /** A saved vector that begins at the starting point. */
  public double[] point(String name) {
    return memory().once(name, context.start()::clone);
  }

  /** A saved vector that begins as the gradient at the starting point. */
  public double[] firstGradient(String name) {
    return memory()
        .once(
            name,
            () -> {
              double[] gradient = scratch();
              gradient(context.start(), gradient);
              return gradient;
            });
  }

  /** A saved vector that begins at 0. */
  public double[] zeros(String name) {
    return memory().vector(name, dimension());
  }

  /** A vector that is not saved, and so must not carry anything from one step to the next. */
  public double[] scratch() {
    return new double[dimension()];
  }

  /** This agent's own random numbers. */
  public RandomStream ownDraws() {
    return new RandomStream(seed(), collectives().id(), memory().cell("own-draws", 0));
  }

  /** Random numbers that are the same on all agents. */
  public RandomStream sharedDraws() {
    return new RandomStream(seed(), -1, memory().cell("shared-draws", 0));
  }

  private long seed() {
    return context.spec().get(Options.SEED);
  }

  /** A parameter: what {@code --set} gave, else the derived value. Either way it is reported. */
  public double number(String name, DoubleSupplier derived) {
    double value = context.spec().get(Options.SET).number(name, derived);
    context.diagnostics().constant(name, value);
    return value;
  }

  public boolean isSet(String name) {
    return context.spec().get(Options.SET).has(name);
  }

  /** A whole parameter; the derived value is rounded up, to 1 at least. */
  public int count(String name, DoubleSupplier derived) {
    return (int) number(name, () -> atLeastOne(derived.getAsDouble()));
  }

  /** Rounds up, but not for a rounding error. */
  public static int atLeastOne(double value) {
    return Math.max(1, (int) Math.ceil(value - 1e-9));
  }
}
