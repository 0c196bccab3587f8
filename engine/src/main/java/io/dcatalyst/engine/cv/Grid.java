package io.dcatalyst.engine.cv;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.options.Option;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.StrengthList;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.problem.GroupLasso;
import io.dcatalyst.common.problem.Penalty;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.prepare.Site;
import io.dcatalyst.engine.prepare.Strengths;
import io.dcatalyst.engine.prepare.TrainingSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/** The penalties to try: every combination of the lists, from the strongest to the weakest. */
final class Grid {
  private static final int MOST_CANDIDATES = 1000;
  private static final int PATH_LENGTH = 10;

  private final Site site;
  private final TrainingSet whole;
  private final Collectives collectives;
  private final Memory memory;

  Grid(Site site, TrainingSet whole, Collectives collectives, Memory memory) {
    this.site = site;
    this.whole = whole;
    this.collectives = collectives;
    this.memory = memory;
  }

  List<Strengths> candidates() {
    List<Double> l2s = l2Values();
    List<Double> l1s = sparseValues(Options.L1, this::zeroingL1);
    List<Double> groupLassos = sparseValues(Options.GROUP_LASSO, this::zeroingGroupLasso);
    long count = (long) l2s.size() * l1s.size() * groupLassos.size();
    if (count > MOST_CANDIDATES) {
      throw new InputException(
          "--cv would try " + count + " combinations, and the limit is " + MOST_CANDIDATES);
    }
    List<Strengths> candidates = new ArrayList<>();
    for (double l2 : l2s) {
      for (double groupLasso : groupLassos) {
        l1s.forEach(l1 -> candidates.add(new Strengths(l2, l1, groupLasso)));
      }
    }
    return candidates;
  }

  /** The automatic path is C = 4^−5 … 4^4, which includes the default. */
  private List<Double> l2Values() {
    TrainingSpec spec = site.spec();
    StrengthList given =
        spec.find(Options.C)
            .or(() -> spec.find(Options.L2))
            .orElse(spec.hasStrength() ? StrengthList.of(0) : StrengthList.AUTOMATIC);
    if (!given.automatic() && !spec.has(Options.C)) {
      return descending(given.list());
    }
    List<Double> cs =
        given.automatic()
            ? IntStream.range(0, PATH_LENGTH).mapToObj(k -> Math.scalb(1.0, 2 * k - 10)).toList()
            : given.list();
    return descending(cs.stream().map(c -> Strengths.l2ForC(c, whole.rows())).toList());
  }

  /** The automatic path runs down from where all weights are zero. */
  private List<Double> sparseValues(Option<StrengthList> option, DoubleSupplier zeroing) {
    StrengthList given = site.spec().find(option).orElse(StrengthList.of(0));
    if (!given.automatic()) {
      return descending(given.list());
    }
    double top =
        memory.onceNumber(
            "top-" + option.name(),
            () -> site.space().largest(collectives, Disclosure.GRADIENT, zeroing.getAsDouble()));
    // With more features than rows, a weak penalty only interpolates, and slowly.
    double decades = whole.rows() < site.space().used() ? 2.5 : 4;
    return IntStream.rangeClosed(1, PATH_LENGTH)
        .mapToObj(k -> (top > 0 ? top : 1) * StrictMath.pow(10, -decades * k / PATH_LENGTH))
        .toList();
  }

  private static List<Double> descending(List<Double> values) {
    return values.stream().distinct().sorted(Comparator.reverseOrder()).toList();
  }

  private double zeroingL1() {
    return Arrays.stream(descent(), 0, site.layout().penalized()).map(Math::abs).max().orElse(0);
  }

  private double zeroingGroupLasso() {
    Penalty penalty = whole.problem(new Strengths(0, 0, 1)).penalty();
    // Groups of one weight each make a lasso.
    return penalty instanceof GroupLasso groups ? groups.zeroingStrength(descent()) : zeroingL1();
  }

  private double[] descent() {
    return NullDescent.of(site, whole.problem(new Strengths(0, 0, 0)), collectives);
  }
}
