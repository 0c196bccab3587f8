package io.dcatalyst.engine.solver.splitting;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.engine.certificate.Certificate;
import io.dcatalyst.engine.certificate.Certifier;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Exchange;
import io.dcatalyst.engine.collective.Overlap;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.solver.InnerMethod;
import io.dcatalyst.engine.solver.SolverContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Douglas–Rachford splitting between the agents' losses and the penalty, feature by feature. With
 * capitals for sums over the agents that hold a feature, an iteration is
 *
 * <pre>
 * x = argmin f(x) − y·x + ρ(x − z)²/2,   g = ∇f(x) = y − ρ(x − z)
 * s = ρz − y + α(y − g),                 S = Rz − Y + α(Y − G),   both extrapolated
 * z = prox(S/R),   y = ρz − s,   Y = Rz − S
 * </pre>
 *
 * It takes one sum, of the change in g. At a fixed point y = g and Y = G, whatever R is, so neither
 * R nor any single sum has to be exact.
 */
final class ConsensusSplitting implements InnerMethod {
  /** α: 1 would be plain ADMM, and 2 would not converge. */
  private static final double RELAXATION = 1.7;

  /** The weight of DCatalyst's proximal term, as a share of R. */
  private static final double PROXIMAL = 1e-5;

  /** What the extrapolation's history may hold on an average agent: 192 MB. */
  private static final double MOST_HISTORY = 24e6;

  private static final int LEAST_DEPTH = 4;

  /** The residuals of so many first iterations tell nothing of what will be slow. */
  private static final int TRANSIENT = 9;

  /** By this iteration the curvature has come near its last, and ρ is chosen anew. */
  private static final int COARSE_FROM = Splitting.FIRST_ITERATIONS;

  // The parts of the extrapolated state.
  private static final int OWN = 0;
  private static final int TOTAL = 1;
  private static final int DUALS = 2;

  private final Problem problem;
  private final Collectives collectives;
  private final Overlap overlap;
  private final Shares shares;
  private final DualAscent local;
  private final Stiffness stiffness;
  private final CoarseCorrection coarse;
  private final Anderson anderson;
  private final GapForecast forecast;
  private final DualCertifier certifier;
  private final double tolerance;
  private final long seed;
  private final boolean warm;

  private final double[] z;
  private final double[] centre;
  private final double[] y;
  private final double[] totalY;
  private final double[] g;
  private final double[] totalG;
  private final double[] rho;
  private final double[] totalRho;
  private final double[] roundingErrors;
  private final double[] work;

  private final Memory.Cell iterations;

  /** 1 from the start of an outer iteration until ρ has been chosen anew. */
  private final Memory.Cell retune;

  /** −f*(θ) of the last solve. */
  private final Memory.Cell dualValue;

  /** The last squared residual, and this agent's share of the part of it that moved z. */
  private final Memory.Cell residual;

  private final Memory.Cell movement;

  /**
   * G in full precision, after an iteration that was expected to be the last. No safe point comes
   * between that and the test.
   */
  private double @Nullable [] exactG;

  /** {@code problem} has this agent's part of the mean loss. */
  ConsensusSplitting(
      SolverContext context,
      Problem problem,
      Overlap overlap,
      Shares shares,
      GapForecast forecast,
      DualCertifier certifier) {
    this.certifier = certifier;
    tolerance = context.spec().get(Options.TOL);
    Memory memory = context.memory().scope("inner");
    this.problem = problem;
    this.shares = shares;
    this.forecast = forecast;
    collectives = context.collectives();
    this.overlap = overlap;
    seed = context.spec().get(Options.SEED) * 0x9E3779B97F4A7C15L + ((long) collectives.id() << 32);
    int n = problem.dimension();
    warm = Arrays.stream(context.start()).anyMatch(weight -> weight != 0);
    local = new DualAscent(problem.data(), context.start(), warm, memory.scope("local"));
    stiffness = new Stiffness(problem, local, shares, memory.scope("stiffness"));
    coarse = new CoarseCorrection(problem, shares, collectives, memory.scope("coarse"));
    anderson = new Anderson(n, memory.scope("anderson"));
    z = memory.once("z", context.start()::clone);
    centre = memory.once("centre", z::clone);
    y = memory.once("y", this::firstMultipliers);
    totalY = memory.vector("total-y", n);
    g = memory.vector("g", n);
    totalG = memory.vector("total-g", n);
    rho = memory.vector("rho", n);
    totalRho = memory.vector("total-rho", n);
    roundingErrors = memory.vector("rounding-errors", overlap.carried(problem.layout().outputs()));
    work = new double[n];
    iterations = memory.cell("iterations", 0);
    retune = memory.cell("retune", 1);
    dualValue = memory.cell("dual-value", 0);
    residual = memory.cell("residual", 0);
    movement = memory.cell("movement", 0);
    if (retune.get() == 0) {
      local.setCoupling(rho);
    }
  }

  /** With its own gradient, an agent stays at a start that is optimal. */
  private double[] firstMultipliers() {
    double[] first = new double[z.length];
    if (warm) {
      problem.data().evaluate(z, first);
    }
    return first;
  }

  @Override
  public void iterate() {
    List<Exchange> sums = new ArrayList<>();
    if (iterations.count() == COARSE_FROM) {
      sums.addAll(coarse.begin(totalRho, stiffness.hasRisen(), local::steepestCurvatures));
    }
    if (retune.get() == 1) {
      sums.add(retune());
    }
    double[] x = anderson.residual();
    double[] gapTerms = gapTerms(local.centreAt(z)).numbers();
    int sweeps = solveLocally(x);
    double[] products = anderson.products();
    double history = 3.0 * z.length + local.duals().length;
    double[] counts = {movement.get(), sweeps, warm ? 1 : 0, history};
    sums.add(roundedSum(Disclosure.GRADIENT, work, roundingErrors));
    exactG = null;
    // The sum of a test that will probably follow rides along, which saves its rounds.
    if (certifier.canSumEarly() && forecast.nextGap() + Certifier.ROUNDING <= tolerance) {
      exactG = certifier.ownTerms(local.scores());
      sums.add(
          collectives.summing(Disclosure.GRADIENT, overlap, exactG, problem.layout().outputs()));
    }
    for (double[] numbers : List.of(gapTerms, products, counts)) {
      sums.add(collectives.summing(Disclosure.OBJECTIVE, numbers));
    }
    collectives.run(sums.toArray(Exchange[]::new));

    boolean first = iterations.get() == 0;
    if (first) {
      double affordable = MOST_HISTORY * collectives.size() / counts[3] - 1;
      anderson.setDepth((int) Math.max(LEAST_DEPTH, Math.min(Anderson.DEEPEST, affordable)));
    } else if (retune.get() == 0) {
      stiffness.observe(residual.get() - counts[0], counts[0], counts[1] / collectives.size());
    }
    forecast.observe(GapTerms.of(gapTerms), products[0]);
    residual.set(products[0]);
    boolean coarseEnded = coarse.endsAt(products[0]);
    // A warm start's Y is unknown, and drops out of a step with α = 1.
    boolean warmStart = first && counts[2] > 0;
    relax(warmStart ? 1 : RELAXATION);
    anderson.extrapolate(products, y, totalY, local.duals());
    agree();
    if (warmStart) {
      // That step only balances the multipliers. As a gradient step of length 1/R, it is far too
      // long.
      Kernels.copy(centre, z);
      anderson.restart();
    }
    retune.set(coarseEnded ? 1 : 0);
    iterations.add(1);
  }

  /** A new ρ makes a new iteration, to which the old steps do not belong. */
  private Exchange retune() {
    stiffness.choose(z, warm || iterations.get() > 0, rho);
    local.setCoupling(rho);
    coarse.stiffen(local, rho);
    local.replan(seed + iterations.count());
    anderson.restart();
    Kernels.copy(rho, totalRho);
    return roundedSum(Disclosure.HESSIAN, totalRho, new double[roundingErrors.length]);
  }

  private Exchange roundedSum(Disclosure what, double[] vector, double[] errors) {
    return collectives.summingRounded(what, overlap, vector, problem.layout().outputs(), errors);
  }

  /** Of z against the duals of the last solve. Only a forecast: G is rounded, and c is local. */
  private GapTerms gapTerms(double loss) {
    double slack = loss - dualValue.get() - Kernels.reproducibleDot(g, z);
    double c = problem.penalty().certifiesAlone() ? shares.dualScale(totalG) : 0;
    // Exact for the squared loss at its own slopes, and of the right order for the others.
    double scaledSlack = slack + (1 - c) * (1 - c) * loss;
    return GapTerms.of(shares, z, loss, slack, totalG, c, scaledSlack, work);
  }

  /** Writes the residual √ρ(x − z), leaves g's change in work, and returns the sweeps. */
  private int solveLocally(double[] x) {
    for (int i = 0; i < x.length; i++) {
      x[i] = y[i] / rho[i];
    }

    int sweeps = local.solve(x);
    dualValue.set(local.dualValue());
    for (int i = 0; i < x.length; i++) {
      double move = x[i];
      double gradient = y[i] - rho[i] * move;
      work[i] = gradient - g[i];
      g[i] = gradient;
      x[i] = Math.sqrt(rho[i]) * move;
    }
    return sweeps;
  }

  /** Takes in the summed change of g, and hands s, S and θ to the extrapolation. */
  private void relax(double alpha) {
    double[] s = anderson.result(OWN, z.length);
    double[] totalS = anderson.result(TOTAL, z.length);
    for (int i = 0; i < z.length; i++) {
      s[i] = rho[i] * z[i] - y[i] + alpha * (y[i] - g[i]);
    }
    for (int i = 0; i < z.length; i++) {
      totalG[i] += work[i];
      totalS[i] = totalRho[i] * z[i] - totalY[i] + alpha * (totalY[i] - totalG[i]);
    }
    coarse.apply(totalY, totalG, rho, totalRho, s, totalS);
    if (iterations.count() >= TRANSIENT) {
      for (int i = 0; i < z.length; i++) {
        work[i] = (totalY[i] - totalG[i]) / totalRho[i];
      }
      stiffness.observeColumns(z, rho, anderson.residual(), work, residual.get());
    }
    movement.set(shares.squaredDistance(totalY, totalG, totalRho));
    Kernels.copy(local.duals(), anderson.result(DUALS, local.duals().length));
  }

  /** From s in y and S in totalY. Every holder of a feature computes the same bits of its z. */
  private void agree() {
    int penalized = problem.layout().penalized();
    for (int i = 0; i < z.length; i++) {
      double proximal = PROXIMAL * totalRho[i];
      work[i] = 1 / (totalRho[i] + proximal + (i < penalized ? problem.l2() : 0));
      z[i] = (totalY[i] + proximal * centre[i]) * work[i];
    }
    problem.penalty().prox(z, work);
    for (int i = 0; i < z.length; i++) {
      y[i] = rho[i] * z[i] - y[i];
      totalY[i] = totalRho[i] * z[i] - totalY[i];
    }
  }

  @Override
  public double[] x() {
    return z;
  }

  @Override
  public void centreMoved(double[] from, double[] to) {
    Kernels.copy(to, centre);
    stiffness.adapt();
    retune.set(1);
  }

  /** Tests a point against the duals of the last solve. */
  Certificate test(double[] w) {
    return certifier.test(w, local.scores(), exactG);
  }
}
