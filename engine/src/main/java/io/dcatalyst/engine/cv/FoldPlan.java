package io.dcatalyst.engine.cv;

import io.dcatalyst.common.shard.WeightLayout;
import io.dcatalyst.engine.prepare.Site;
import io.dcatalyst.engine.solver.ProblemTraits;
import io.dcatalyst.engine.solver.splitting.Splitting;
import java.util.Arrays;

/**
 * How the fits are spread over lanes. The candidates are cut into chains, along which each fit
 * starts from the one before; a task is one chain on one fold. Short chains side by side save
 * rounds, and long ones memory. It depends on the problem's size alone, never on a machine, so that
 * every run of a job takes the same course.
 *
 * @param graded whether weak penalties take so many more rounds that their chains are shorter
 */
record FoldPlan(int candidates, int folds, int chains, int lanes, boolean graded) {
  /** What the fits that run together may hold on one agent: 256 MB. */
  static final long MOST_NUMBERS = 32_000_000;

  private static final int MOST_LANES = 64;

  /** Agents may share one JVM, and each lane is a thread. */
  private static final int MOST_LANES_OF_ALL_AGENTS = 4096;

  private static final int SHORTEST_CHAIN = 2;

  /** In a graded plan, the last candidate is taken to cost so many times the first. */
  private static final double GRADE = 30;

  /** Up to this size, {@code auto} keeps a Hessian whole. */
  private static final int NARROW = 1024;

  static FoldPlan of(Site site, int candidates, int folds) {
    int agents = site.survey().rowsByAgent().length;
    long affordable =
        Math.min(MOST_NUMBERS / numbersPerFit(site), MOST_LANES_OF_ALL_AGENTS / agents);
    int width = (int) Math.max(1, Math.min(MOST_LANES, affordable));
    int chains = Math.max(1, Math.min(width / folds, ceilDiv(candidates, SHORTEST_CHAIN)));
    return new FoldPlan(
        candidates,
        folds,
        chains,
        Math.min(width, chains * folds),
        site.space().overlap().isPresent());
  }

  /** An estimate for {@code auto}: its vectors, its curvature matrices, and some for each row. */
  private static long numbersPerFit(Site site) {
    WeightLayout layout = site.layout();
    long dimension = site.longestModel();
    long rows = Arrays.stream(site.survey().rowsByAgent()).max().orElseThrow();
    if (site.space().overlap().isPresent()) {
      long coarse = Math.min(dimension, Splitting.MOST_COARSE_COLUMNS);
      return 56 * dimension + 20 * rows * layout.outputs() + 3 * coarse * coarse / 2 + 4096;
    }
    // A wide smooth problem gets such matrices only when it is very slow, which is not planned for.
    boolean wide = layout.columns() > NARROW;
    boolean smooth = ProblemTraits.of(site.spec(), layout.outputs()).smooth();
    long block = dimension <= NARROW ? dimension : layout.columns();
    long curvature = wide && smooth ? 0 : Math.min(dimension * block / 2, 4_000_000);
    return 112 * dimension + 4 * curvature + rows * (2 + layout.outputs()) + 4096;
  }

  private static int ceilDiv(int a, int b) {
    return (a + b - 1) / b;
  }

  int tasks() {
    return chains * folds;
  }

  /** The first candidate of a chain; for the chain after the last, their number. */
  int first(int chain) {
    if (!graded || chain == chains) {
      return chain * candidates / chains;
    }
    double share = StrictMath.log1p((GRADE - 1) * chain / chains) / StrictMath.log(GRADE);
    return Math.min((int) (share * candidates), candidates - (chains - chain));
  }

  /** The most fits that one lane does, one after another. */
  int depth() {
    return ceilDiv(tasks(), lanes) * Math.max(first(1), ceilDiv(candidates, chains));
  }
}
