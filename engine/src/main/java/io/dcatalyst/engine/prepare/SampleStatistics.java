package io.dcatalyst.engine.prepare;

import com.google.common.primitives.Doubles;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.Decimals;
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

/**
 * What {@code --class-weight} and {@code --standardize} need of all agents' rows. It costs no round
 * without them, and the two share theirs.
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
    if (asked != null) {
      asked.byLabel().forEach((label, weight) -> weights[position(label, site)] = weight);
    }
    List<Exchange> sums = new ArrayList<>();
    double[] counts = new double[weights.length];
    if (balanced) {
      for (int row = 0; row < site.rows(); row++) {
        counts[site.classOf(row)] += included.test(row) ? 1 : 0;
      }
      sums.add(collectives.summing(Disclosure.CLASS_COUNTS, counts));
    }
    double[] scales = {};
    if (site.spec().get(Options.STANDARDIZE)) {
      scales = new Standardization(site.features(), included, rows).scales(collectives, sums);
    } else {
      collectives.run(sums.toArray(Exchange[]::new));
    }
    if (balanced) {
      Arrays.setAll(weights, k -> (double) rows / (weights.length * Math.max(1, counts[k])));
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
