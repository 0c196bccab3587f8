package io.dcatalyst.engine.regression;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.regression.Likelihood.Movement;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Watches Newton's steps for separation: a direction in which the loss falls for ever. */
final class Runaway {
  /** A column is named if it has this share of the leading one's part in the direction. */
  private static final double NAMED = 1e-6;

  private final SiteProblem problem;

  /** The latest step that moved rows far, in the user's columns; 0 once a step has not. */
  private final double[] direction;

  Runaway(SiteProblem problem, Memory memory) {
    this.problem = problem;
    direction = memory.vector("runaway", problem.basis().size());
  }

  /** Returns whether a step shows separation, given its movement of all sites' rows. */
  boolean observe(double[] step, Movement movement, boolean flat) {
    Kernels.copy(
        movement.far() > 0 ? problem.basis().toUser(step) : new double[step.length], direction);
    if (problem.penalty().isPresent()) {
      // Only the intercept is free to run away.
      boolean interceptAlone = problem.intercept() && Arrays.equals(columns(), new int[] {0});
      return interceptAlone && movement.against() == 0;
    }
    return movement.far() > 0 && (movement.against() == 0 || flat);
  }

  /** Those that have a part in the direction; none if the latest step moved no row far. */
  int[] columns() {
    double[] parts = new double[direction.length];
    Arrays.setAll(parts, j -> Math.abs(direction[j]) * problem.basis().length(j));
    double largest = Arrays.stream(parts).max().orElse(0);
    return IntStream.range(0, parts.length).filter(j -> parts[j] > NAMED * largest).toArray();
  }
}
