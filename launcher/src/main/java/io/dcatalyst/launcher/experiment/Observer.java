package io.dcatalyst.launcher.experiment;

import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Host;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.launcher.experiment.Curve.Point;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * Measures one run from outside. Agents put their iterates in a shared array and wait until the
 * error is measured; they do so in rounds of their own, which the curve does not count.
 */
final class Observer {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
  private static final double BLOWN_UP = 1e6;
  private static final int FEW_ROWS = 1000;
  private static final int MOREAU_POINTS = 4;

  private final DistributedProblem problem;
  private final CentralOptimum optimum;
  private final Budget budget;
  private final Consumer<Point> progress;
  private final double[][] current;
  private final List<Point> points = new ArrayList<>();
  private final List<double[][]> iterates = new ArrayList<>();

  Observer(
      DistributedProblem problem, CentralOptimum optimum, Budget budget, Consumer<Point> progress) {
    this.problem = problem;
    this.optimum = optimum;
    this.budget = budget;
    this.progress = progress;
    current = new double[problem.agents()][];
  }

  Probe probe(Host host) {
    return new Probe(Collectives.over(host.network(), new Memory()));
  }

  /** All measurements; on a convex problem, a few of them with the Moreau measure for δ = l. */
  List<Point> points(double l) {
    int stride = Math.max(1, iterates.size() / (MOREAU_POINTS + 1));
    for (int k = 0, at = iterates.size() - 1; k < MOREAU_POINTS && at > 0; k++, at -= stride) {
      Point p = points.get(at);
      double moreau = optimum.moreau(iterates.get(at), l);
      points.set(
          at,
          new Point(p.steps(), p.rounds(), p.bytes(), p.passes(), p.seconds(), p.error(), moreau));
    }
    return points;
  }

  private boolean record(long steps, long rounds, double[] totals) {
    double passes = totals[1] / problem.objective().rows();
    Point point =
        new Point(
            steps,
            rounds,
            (long) totals[0],
            passes,
            totals[2] / 1e9,
            optimum.error(current),
            Double.NaN);
    points.add(point);
    if (!problem.objective().stronglyConvex()) {
      iterates.add(Arrays.stream(current).map(double[]::clone).toArray(double[][]::new));
    }
    progress.accept(point);
    return !budget.ends(point) && point.error() < BLOWN_UP * points.get(0).error();
  }

  /** One agent's side. */
  final class Probe {
    private final Collectives uncounted;
    private long rowGradients;
    private long nextSteps;
    private long nanos;
    private long resumedNanos = THREADS.getCurrentThreadCpuTime();

    private Probe(Collectives uncounted) {
      this.uncounted = uncounted;
    }

    void countRowGradients(long count) {
      rowGradients += count;
    }

    boolean due(long steps, Collectives collectives) {
      return steps >= nextSteps || collectives.rounds() >= budget.rounds();
    }

    /** Returns whether the run goes on. */
    boolean measure(long steps, double[] x, Collectives collectives) {
      // A distance is cheap. An objective costs a pass over the data for every agent.
      boolean cheap =
          problem.objective().stronglyConvex() || problem.objective().rows() <= FEW_ROWS;
      nextSteps = steps + 1 + steps / (cheap ? 50 : 4);
      nanos += THREADS.getCurrentThreadCpuTime() - resumedNanos;
      current[uncounted.id()] = x;
      double[] totals = {(double) collectives.bytesSent(), (double) rowGradients, (double) nanos};
      uncounted.sum(Disclosure.OBJECTIVE, totals);
      boolean goOn = uncounted.id() != 0 || record(steps, collectives.rounds(), totals);
      goOn = uncounted.max(Disclosure.OBJECTIVE, goOn ? 0 : 1) == 0;
      resumedNanos = THREADS.getCurrentThreadCpuTime();
      return goOn;
    }
  }
}
