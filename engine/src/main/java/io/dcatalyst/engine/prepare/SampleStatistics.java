package io.dcatalyst.engine.prepare;

import com.google.common.primitives.Doubles;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.options.ClassWeights;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Exchange;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What {@code --class-weight} and {@code --standardize} need of all agents' rows. It costs no round
 * without them, and the two share theirs. A row of weight 2 counts twice in both.
 *
 * @param classWeights in the order of the labels; a single 1 in regression
 * @param scales 1 over each feature's standard deviation; empty unless asked for
 */
record SampleStatistics(double[] classWeights, double[] scales) {
  static SampleStatistics agree(
      Site site, IntPredicate included, long rows, Collectives collectives, Memory memory) {
    double[] saved = memory.once("statistics", () -> measure(site, included, rows, collectives));
    int classes = classes(site);
    return new SampleStatistics(
        Arrays.copyOf(saved, classes), Arrays.copyOfRange(saved, classes, saved.length));
  }

  private static int classes(Site site) {
    return Math.max(1, site.survey().labels().length);
  }

  private static double[] measure(
      Site site, IntPredicate included, long rows, Collectives collectives) {
    ClassWeights asked = site.spec().find(Options.CLASS_WEIGHT).orElse(null);
    boolean balanced = asked != null && asked.balanced();
    double[] weights = new double[classes(site)];
    Arrays.fill(weights, 1);
    if (asked != null && !asked.byName().isEmpty()) {
      throw new InputException(
          "--class-weight names "
              + FileErrors.quote(asked.byName().firstKey())
              + ", but the data has "
              + Survey.describe(site.survey().labels()));
    }
    if (asked != null) {
      asked.byLabel().forEach((label, weight) -> weights[position(label, site)] = weight);
    }
    boolean standardized = site.spec().get(Options.STANDARDIZE);
    IntToDoubleFunction weightOf = row -> included.test(row) ? site.attributes().weight(row) : 0;
    List<Exchange> sums = new ArrayList<>();
    double[] total = {(double) rows};
    if (site.attributes().weights().isPresent() && (balanced || standardized)) {
      total[0] = IntStream.range(0, site.rows()).mapToDouble(weightOf).sum();
      sums.add(collectives.summing(Disclosure.FEATURE_MOMENTS, total));
    }
    double[] counts = new double[weights.length];
    if (balanced) {
      for (int row = 0; row < site.rows(); row++) {
        counts[site.classOf(row)] += weightOf.applyAsDouble(row);
      }
      sums.add(collectives.summing(Disclosure.CLASS_COUNTS, counts));
    }
    double[] scales = {};
    if (standardized) {
      scales =
          new Standardization(site.features(), site.space(), weightOf, () -> total[0])
              .scales(collectives, sums);
    } else {
      collectives.run(sums.toArray(Exchange[]::new));
    }
    if (balanced) {
      Arrays.setAll(weights, k -> total[0] / (weights.length * (counts[k] > 0 ? counts[k] : 1)));
    }
    return Doubles.concat(weights, scales);
  }

  private static int position(double label, Site site) {
    double[] labels = site.survey().labels();
    int position = Doubles.indexOf(labels, label);
    if (position < 0) {
      throw new InputException(
          "--class-weight names label "
              + Decimals.shortest(label)
              + ", but the data has "
              + Survey.describe(labels));
    }
    return position;
  }
}
