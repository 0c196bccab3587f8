package io.dcatalyst.engine.certificate;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Exchange;
import io.dcatalyst.engine.curvature.HessianShape;
import io.dcatalyst.engine.host.Disclosure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Bounds u(w) − u* with the dual point of a Newton step, θ = ℓ′ + ℓ″·a·Δ. Unlike the slopes at w,
 * that is feasible with no penalty at all, and it does not suffer from huge features.
 *
 * <p>Feasible means that θ balances every column but for rounding. The test is relative to each
 * column's own terms, so no scale matters, and the Newton decrement of what is left is added to the
 * bound, so no offset does.
 */
final class NewtonBound {
  /** The share of a column's terms that their sum may be off by. */
  private static final double BALANCED = 1e-11;

  /**
   * The same under the exact Hessian. Its decrement is the sharper test, and knows which columns'
   * rounding errors can explain a residual.
   */
  private static final double BALANCED_IF_EXACT = 1e-7;

  /** The share of what is allowed that the residual's decrement may take. */
  private static final double UNSOLVED = 0.25;

  /** The share of the tolerance that the entries dropped at the start may take. */
  private static final double NEGLIGIBLE = 1e-3;

  /** How much larger than the objective a step may make the terms of a score. */
  private static final double LARGEST_TERMS = 1e8;

  private static final int MOST_ATTEMPTS = 6;
  private static final int MOST_REFINEMENTS = 8;

  private final Problem problem;
  private final Collectives collectives;
  private final double[] w;
  private final double[] offsets;
  private final double objective;
  private final double allowed;
  private final long lastRound;
  private final RowDuals duals;
  private final List<double[]> steps = new ArrayList<>();

  /** By weight, the harmonic mean of its column's sizes, which a huge cell does not move. */
  private final double[] typical;

  private double[] pull = {};
  private double[] sizes = {};
  private double[] audit = {};
  private boolean whole;
  private int attempts;
  private @Nullable NewtonSystem system;
  private double bound = Double.POSITIVE_INFINITY;

  /** It gives up on a bound above {@code allowed}, and uses no round after {@code lastRound}. */
  NewtonBound(
      Problem problem,
      Collectives collectives,
      double[] w,
      PointSummary summary,
      double allowed,
      long lastRound) {
    this.problem = problem;
    this.collectives = collectives;
    this.w = w;
    this.allowed = allowed;
    this.lastRound = lastRound;
    objective = summary.objective();
    offsets = summary.offsets();
    typical = summary.typicalSizes();
    whole = HessianShape.of(problem.layout()).narrow();
    duals =
        RowDuals.at(
            problem.data(),
            w,
            collectives.size(),
            NEGLIGIBLE * allowed / problem.layout().outputs());
  }

  /** Infinite if none was found. */
  double find() {
    boolean again = true;
    while (again && attempts++ < MOST_ATTEMPTS && hasRounds(2)) {
      boolean wasWhole = whole;
      boolean near = attempt() <= allowed;
      boolean drop = near && audit().infeasible() > 0;
      again = !(bound <= allowed) && (drop || audit().hit() > 0 || whole != wasWhole);
      if (again) {
        duals.restart(drop);
      }
      if (again && !drop && attempts < MOST_ATTEMPTS) {
        steps.remove(steps.size() - 1);
      }
    }
    return bound;
  }

  /** Newton steps from w. They differ in the entries that they leave out. */
  List<NewtonStep> steps() {
    return steps.stream().map(step -> new NewtonStep(step, longest(step))).toList();
  }

  /** Beyond this length, the rounding of its terms would blur a typical score. */
  private double longest(double[] step) {
    return LARGEST_TERMS
        * (1 + objective)
        / IntStream.range(0, step.length).mapToDouble(i -> Math.abs(step[i]) * typical[i]).sum();
  }

  /** Looks for separation, after a bound has been found. */
  Optional<int[]> separatingColumns() {
    return system == null || audit().dropped() == 0 || !hasRounds(4)
        ? Optional.empty()
        : Separation.columns(problem, collectives, w, duals, system, lastRound);
  }

  /** Solves for one set of dropped entries. Returns what the bound is, or would be if feasible. */
  private double attempt() {
    NewtonSystem newton =
        new NewtonSystem(problem, collectives, duals, offsets, whole, measuring());
    system = newton;
    Subgradient subgradient = new Subgradient(problem, w, pull);
    newton.restrictTo(subgradient.face());
    double[] step = new double[w.length];
    steps.add(step);
    double balance = newton.exact() ? BALANCED_IF_EXACT : BALANCED;
    double gap = Double.POSITIVE_INFINITY;
    boolean direct = whole;
    for (int k = 0; k < MOST_REFINEMENTS && hasRounds(1); k++) {
      double[] residual = subgradient.residual(pull, step);
      double[] more =
          direct
              ? newton.directStep(residual)
              : newton.solve(
                  residual,
                  scaled(0.1 * balance),
                  UNSOLVED * allowed / 2,
                  allowed,
                  lastRound - collectives.sumRounds());
      Kernels.axpy(1, more, step);
      duals.move(more);
      collectives.run(measuring().toArray(Exchange[]::new));
      residual = subgradient.residual(pull, step);
      double[] rest = newton.directStep(residual);
      double decrement = Math.abs(Kernels.reproducibleDot(residual, rest));
      boolean within = newton.within(residual, rest, scaled(balance));
      // Conjugate gradients would go on to fit the columns' rounding errors.
      direct = within && newton.exact();
      boolean balanced = within && (decrement <= UNSOLVED * allowed || (direct && k > 0));
      if (balanced && subgradient.widen(pull, scaled(BALANCED))) {
        newton.restrictTo(subgradient.face());
        continue;
      }
      gap = audit().slack() + subgradient.slack() + ridgeSlack(step);
      if (balanced && audit().infeasible() == 0) {
        gap += decrement;
        bound = gap < bound ? gap : bound;
      }
      // A held entry's θ may be so small that the first step's rounding gave it the wrong sign.
      boolean unsure = k == 0 && direct && attempts > 1 && audit().infeasible() > 0;
      if ((balanced && !unsure) || !(gap <= allowed)) {
        break;
      }
      if (!whole
          && problem.layout().columns() <= HessianShape.of(problem.layout()).widestBlock()
          && k > 0) {
        whole = true;
        break;
      }
    }
    return gap;
  }

  private List<Exchange> measuring() {
    pull = duals.pull();
    sizes = duals.sizes();
    audit = duals.audit();
    return List.of(
        collectives.summing(Disclosure.GRADIENT, pull),
        collectives.summing(Disclosure.GRADIENT, sizes),
        collectives.summing(Disclosure.OBJECTIVE, audit));
  }

  private RowDuals.Audit audit() {
    return RowDuals.Audit.of(audit);
  }

  /** A share of each column's terms. The second serves a column whose θ must all become 0. */
  private double[] scaled(double share) {
    double size = audit().size();
    return IntStream.range(0, w.length)
        .mapToDouble(i -> share * (sizes[i] + size * typical[i]))
        .toArray();
  }

  private double ridgeSlack(double[] step) {
    double[] penalized = Arrays.copyOf(step, problem.layout().penalized());
    return problem.l2() / 2 * Kernels.reproducibleDot(penalized, penalized);
  }

  private boolean hasRounds(int sums) {
    return collectives.rounds() + (long) sums * collectives.sumRounds() <= lastRound;
  }
}
