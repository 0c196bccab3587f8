package io.dcatalyst.engine.prepare;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.options.Groups;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.problem.GroupLasso;
import io.dcatalyst.common.problem.L1Box;
import io.dcatalyst.common.problem.Penalty;
import io.dcatalyst.common.shard.WeightLayout;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Builds r(x) from the settings. */
public final class Penalties {
  private Penalties() {}

  /** {@code scales} has a factor per feature, or none. */
  static Penalty of(Site site, Strengths strengths, double[] scales) {
    TrainingSpec spec = site.spec();
    WeightLayout layout = site.layout();
    if (spec.has(Options.PENALTY)) {
      return site.pluginPenalty();
    }
    double[] byWeight = new double[spec.bounded() ? scales.length * layout.outputs() : 0];
    Arrays.setAll(byWeight, i -> scales[i / layout.outputs()]);
    // The norm of a single weight is its absolute value, for which the solvers have exact steps.
    boolean singles = layout.outputs() == 1 && !spec.has(Options.GROUPS);
    double l1 = strengths.l1() + (singles ? strengths.groupLasso() : 0);
    L1Box box = new L1Box(layout.penalized(), l1, spec.lowerBound(), spec.upperBound(), byWeight);
    return singles || strengths.groupLasso() == 0
        ? box
        : new GroupLasso(partition(site), strengths.groupLasso(), box);
  }

  /** A group holds its features' weights for all classes. A feature in none is a group alone. */
  private static GroupLasso.Partition partition(Site site) {
    int features = site.layout().features();
    int outputs = site.layout().outputs();
    int base = site.survey().indexBase();
    IntStream.Builder order = IntStream.builder();
    IntStream.Builder starts = IntStream.builder().add(0);
    DoubleStream.Builder weights = DoubleStream.builder();
    BitSet grouped = new BitSet(features);
    int placed = 0;
    for (List<Groups.Range> group : groups(site)) {
      int before = placed;
      double size = 0;
      for (Groups.Range range : group) {
        if (range.first() < base) {
          throw new InputException("--groups names feature 0, but the data counts from 1");
        }
        size += 1.0 + range.last() - range.first();
        int end = site.ids().countBelow(range.last() + 1L);
        for (int f = site.ids().countBelow(range.first()); f < end; f++) {
          order.add(f);
          grouped.set(f);
          placed++;
        }
      }
      if (placed > before) {
        starts.add(placed * outputs);
        weights.add(Math.sqrt(size));
      }
    }
    for (int f = grouped.nextClearBit(0); f < features; f = grouped.nextClearBit(f + 1)) {
      order.add(f);
      starts.add(++placed * outputs);
      weights.add(1);
    }
    int[] byGroup = order.build().toArray();
    int[] members = new int[features * outputs];
    Arrays.setAll(members, k -> byGroup[k / outputs] * outputs + k % outputs);
    return new GroupLasso.Partition(members, starts.build().toArray(), weights.build().toArray());
  }

  private static List<List<Groups.Range>> groups(Site site) {
    return site.spec().find(Options.GROUPS).map(Groups::list).orElse(List.of());
  }

  /** A note for groups that reach past the data. */
  public static Optional<String> unusedIndices(Site site) {
    int last = site.survey().features() - 1 + site.survey().indexBase();
    int highest =
        groups(site).stream().flatMap(List::stream).mapToInt(Groups.Range::last).max().orElse(last);
    return highest > last
        ? Optional.of("--groups names feature " + highest + ", but the data ends at " + last + ".")
        : Optional.empty();
  }
}
