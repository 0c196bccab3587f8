package io.dcatalyst.engine.solver.workingset;

import io.dcatalyst.common.problem.L1Box;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.shard.Design;
import io.dcatalyst.common.shard.FeatureIds;
import io.dcatalyst.common.shard.WeightLayout;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Exchange;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.solver.SolverContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Ranks all features at a point, from one sum. Every agent gets the same bits. */
final class Screening {
  private final Problem problem;
  private final WeightLayout layout;
  private final L1Box box;
  private final Collectives collectives;
  private final Memory memory;

  /** Of each column's values, and of their squares. */
  private final double[] sums;

  private final double[] squares;

  /**
   * What was found at a point.
   *
   * @param gap the relative duality gap, were the intercept exact
   * @param urgency by feature: infinite for one in use, else how far its slope is beyond l1, over
   *     the length of its column
   */
  record Ranking(double objective, double gap, double[] urgency) {
    int inUse() {
      return (int) Arrays.stream(urgency).filter(u -> u == Double.POSITIVE_INFINITY).count();
    }

    /** Whether a feature outside these should have a weight. */
    boolean wantsMoreThan(FeatureIds features) {
      for (int f = 0; f < urgency.length; f++) {
        if (urgency[f] > 0 && features.positions().applyAsInt(f) < 0) {
          return true;
        }
      }
      return false;
    }

    FeatureIds mostUrgent(int count) {
      double[] sorted = urgency.clone();
      Arrays.sort(sorted);
      double least = sorted[sorted.length - count];
      int ties =
          (int)
              Arrays.stream(sorted, sorted.length - count, sorted.length)
                  .filter(u -> u == least)
                  .count();
      BitSet chosen = new BitSet(urgency.length);
      for (int f = 0; f < urgency.length; f++) {
        chosen.set(f, urgency[f] > least || (urgency[f] == least && ties-- > 0));
      }
      return FeatureIds.of(chosen);
    }
  }

  Screening(SolverContext context, L1Box box, Memory memory) {
    this.box = box;
    this.memory = memory;
    problem = context.problem();
    layout = problem.layout();
    collectives = context.collectives();
    sums = memory.vector("sums", layout.columns());
    squares = memory.vector("squares", layout.columns());
  }

  Ranking at(double[] w) {
    double[] v = new double[w.length];
    double[] loss = {problem.data().evaluate(w, v)};
    List<Exchange> exchanges = new ArrayList<>();
    exchanges.add(collectives.summing(Disclosure.GRADIENT, v));
    exchanges.add(collectives.summing(Disclosure.OBJECTIVE, loss));
    memory.onceDo("moments", () -> exchanges.addAll(summingMoments()));
    collectives.run(exchanges.toArray(Exchange[]::new));
    Arrays.setAll(v, i -> v[i] / collectives.size());
    double meanLoss = loss[0] / collectives.size();
    double objective = meanLoss + problem.wholePenalty(w);
    double gap = problem.dualityGap(w, meanLoss, v, 0);
    double[] urgency = new double[layout.features()];
    Arrays.setAll(urgency, f -> urgency(f, w, v));
    return new Ranking(objective, gap == 0 ? 0 : gap / objective, urgency);
  }

  private List<Exchange> summingMoments() {
    Design design = problem.data().design();
    System.arraycopy(design.columnSums(value -> value), 0, sums, 0, sums.length);
    System.arraycopy(design.columnSums(value -> value * value), 0, squares, 0, squares.length);
    return List.of(
        collectives.summing(Disclosure.FEATURE_MOMENTS, sums),
        collectives.summing(Disclosure.FEATURE_MOMENTS, squares));
  }

  /** An intercept takes up a column's mean, so with one the column counts as centred. */
  private double urgency(int feature, double[] w, double[] v) {
    double mean = layout.intercept() ? sums[feature] / sums[layout.features()] : 0;
    double length =
        Math.sqrt(Math.max(squares[feature] - mean * sums[feature], 1e-14 * squares[feature]));
    double push = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < layout.outputs(); k++) {
      int i = feature * layout.outputs() + k;
      if (w[i] != 0) {
        return Double.POSITIVE_INFINITY;
      }
      double slope = v[i] - (layout.intercept() ? mean * v[layout.penalized() + k] : 0);
      push = box.highest() > 0 ? Math.max(push, -slope) : push;
      push = box.lowest() < 0 ? Math.max(push, slope) : push;
    }
    double urgency = (push - box.l1()) / length;
    return Double.isFinite(urgency) ? urgency + 0.0 : Double.NEGATIVE_INFINITY;
  }
}
