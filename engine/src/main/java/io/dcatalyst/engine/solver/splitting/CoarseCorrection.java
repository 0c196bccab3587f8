package io.dcatalyst.engine.solver.splitting;

import io.dcatalyst.common.kernel.Cholesky;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.shard.Gram;
import io.dcatalyst.common.shard.WeightLayout;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Exchange;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A Newton step on the stiffest features, δ = (H + l2)⁻¹(Y − G). Frequent features are often
 * collinear, as the levels of two one-hot fields are. Along such a direction only l2 pulls, against
 * a stiffness that is hundreds of times greater, so splitting alone would creep.
 */
final class CoarseCorrection {
  /** Below this multiple of l2, a stiffness slows the iteration too little to matter. */
  private static final double STIFF = 16;

  /** H is taken once and may go stale. A residual so many times the least shows that. */
  private static final double MOST_GROWTH = 100;

  /** After so many steps, only the iteration that is sure to converge goes on. */
  private static final int MOST_STEPS = 150;

  /** The columns' least stiffness, over the curvature that other weights cannot take up. */
  private static final double TIE = 2;

  private static final String TIED = "tied";
  private static final String COLUMNS = "columns";
  private static final String HESSIAN = "hessian";

  private final Problem problem;
  private final WeightLayout layout;
  private final Shares shares;
  private final Collectives collectives;
  private final Memory memory;
  private @Nullable Cholesky factor;

  CoarseCorrection(Problem problem, Shares shares, Collectives collectives, Memory memory) {
    this.problem = problem;
    this.shares = shares;
    this.collectives = collectives;
    this.memory = memory;
    layout = problem.layout();
  }

  /**
   * Chooses the columns, and returns the sum of their Hessian if there are any. They are among
   * those that every agent holds, so all choose alike and can take the whole step.
   */
  List<Exchange> begin(double[] totalRho, boolean disagreeing, Supplier<double[]> rowCurvatures) {
    if (!problem.penalty().isZero()) {
      return List.of();
    }
    int[] columns =
        IntStream.range(0, layout.columns())
            .filter(c -> totalRho[c * layout.outputs()] > STIFF * problem.l2())
            .filter(c -> shares.of(c) == 1.0 / collectives.size())
            .boxed()
            .sorted(Comparator.comparingDouble(c -> -totalRho[c * layout.outputs()]))
            .limit(Splitting.MOST_COARSE_COLUMNS)
            .mapToInt(c -> c)
            .sorted()
            .toArray();
    if (columns.length < 2) {
      return List.of();
    }
    double[] curvatures = rowCurvatures.get();
    memory.onceNumber(TIED, () -> disagreeing ? 1 : 0);
    memory.once(COLUMNS, () -> Arrays.stream(columns).asDoubleStream().toArray());
    double[] hessian =
        memory.once(
            HESSIAN, () -> Gram.of(problem.data().design(), columns, row -> curvatures[row]));
    return List.of(collectives.summing(Disclosure.HESSIAN, hessian));
  }

  /**
   * With their flat directions taken care of, the columns can be tied as their steep ones need.
   * That slows the duals, so it is only for agents that began by disagreeing.
   */
  void stiffen(DualAscent local, double[] rho) {
    if (memory.isEmpty() || memory.onceNumber(TIED, () -> 0) == 0) {
      return;
    }
    double[] curvatures = local.netCurvatures();
    for (double column : memory.find(COLUMNS).orElseThrow()) {
      for (int k = 0; k < layout.outputs(); k++) {
        int i = ((int) column) * layout.outputs() + k;
        rho[i] = Math.max(rho[i], TIE * curvatures[(int) column]);
      }
    }
    local.setCoupling(rho);
  }

  /** Takes an iteration's squared residual, and says whether that has ended the correction. */
  boolean endsAt(double residual) {
    if (memory.isEmpty()) {
      return false;
    }
    Memory.Cell least = memory.cell("least-residual", residual);
    Memory.Cell steps = memory.cell("steps", 0);
    least.set(Math.min(least.get(), residual));
    steps.add(1);
    if (steps.count() > MOST_STEPS || !(residual <= MOST_GROWTH * least.get())) {
      memory.clear();
    }
    return memory.isEmpty();
  }

  /** Moves s and S so that z moves by δ, and each y by its share of the change in −l2·z. */
  void apply(
      double[] totalY,
      double[] totalG,
      double[] rho,
      double[] totalRho,
      double[] s,
      double[] totalS) {
    double[] columns = memory.find(COLUMNS).orElse(new double[0]);
    double[] step = new double[columns.length];
    for (int k = 0; columns.length > 0 && k < layout.outputs(); k++) {
      for (int j = 0; j < step.length; j++) {
        int i = ((int) columns[j]) * layout.outputs() + k;
        step[j] = totalY[i] - totalG[i];
      }
      factor(columns).solve(step);
      for (int j = 0; j < step.length; j++) {
        int column = (int) columns[j];
        int i = column * layout.outputs() + k;
        s[i] += (rho[i] + shares.of(column) * l2(column)) * step[j];
        totalS[i] += (totalRho[i] + l2(column)) * step[j];
      }
    }
  }

  private double l2(int column) {
    return column < layout.features() ? problem.l2() : 0;
  }

  private Cholesky factor(double[] columns) {
    if (factor == null) {
      double[] matrix = memory.find(HESSIAN).orElseThrow().clone();
      for (int j = 0; j < columns.length; j++) {
        matrix[Cholesky.rowStart(j) + j] += problem.l2();
      }
      factor = Cholesky.reproducible(matrix, columns.length);
    }
    return factor;
  }
}
