package io.dcatalyst.engine.cv;

import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Exchange;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.prepare.Site;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.stream.IntStream;

/** Finds the classes whose rows all lie in one fold, so that its training part lacks them. */
final class ConfinedClasses {
  /** By class, the sums of 1, f and f² over each agent's first and last fold f with that class. */
  private final double[] moments;

  ConfinedClasses(Site site, Folds folds) {
    int classes = site.survey().labels().length;
    IntSummaryStatistics[] seen = new IntSummaryStatistics[classes];
    Arrays.setAll(seen, k -> new IntSummaryStatistics());
    for (int row = 0; classes > 0 && row < site.rows(); row++) {
      if (site.attributes().weight(row) > 0) {
        seen[site.classOf(row)].accept(folds.of(row));
      }
    }
    moments = new double[3 * classes];
    for (int k = 0; k < classes; k++) {
      if (seen[k].getCount() > 0) {
        double first = seen[k].getMin();
        double last = seen[k].getMax();
        moments[3 * k] = 2;
        moments[3 * k + 1] = first + last;
        moments[3 * k + 2] = first * first + last * last;
      }
    }
  }

  Exchange summing(Collectives collectives) {
    return collectives.summing(Disclosure.CLASS_COUNTS, moments);
  }

  /** After the sum: the classes whose folds have no variance. None, if that is all of them. */
  int[] found() {
    int[] present =
        IntStream.range(0, moments.length / 3).filter(k -> moments[3 * k] > 0).toArray();
    int[] confined = Arrays.stream(present).filter(this::hasOneFold).toArray();
    return confined.length == present.length ? new int[0] : confined;
  }

  private boolean hasOneFold(int k) {
    double mean = moments[3 * k + 1] / moments[3 * k];
    return mean == Math.rint(mean) && mean * moments[3 * k + 1] == moments[3 * k + 2];
  }
}
