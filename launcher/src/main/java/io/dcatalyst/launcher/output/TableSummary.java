package io.dcatalyst.launcher.output;

import static io.dcatalyst.common.io.FileErrors.printable;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.Comparators;
import io.dcatalyst.common.encoding.Variable;
import io.dcatalyst.common.frame.SiteCounts;
import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.common.model.Model;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** What the summary says of a run on tables. Users' text is made safe for a terminal. */
public final class TableSummary {
  private static final int LARGEST_SHOWN = 5;
  private static final int COLUMNS_SHOWN = 20;

  private TableSummary() {}

  static String target(Variable target, Model model) {
    String name = printable(target.name());
    if (model.labels().length != 2) {
      return name;
    }
    return name
        + ": "
        + printable(model.labelText(model.labels()[0]))
        + " against "
        + printable(model.labelText(model.labels()[1]));
  }

  /** A line for each site that has dropped rows. Agents that were dealt one file count as one. */
  public static List<String> dropped(List<SiteCounts> agents) {
    return SiteCounts.bySite(agents).stream()
        .filter(site -> site.dropped() > 0)
        .map(
            site ->
                printable(
                    Summary.count(site.dropped())
                        + " of "
                        + Summary.count(site.dropped() + site.used())
                        + " rows of "
                        + site.site()
                        + ", missing "
                        + site.describeMissing(COLUMNS_SHOWN)))
        .toList();
  }

  /** The features whose weights are largest, each with that weight. */
  static String largest(Model model, List<String> features) {
    double[] weights = model.weights();
    int outputs = model.outputs();
    return IntStream.range(0, features.size() * outputs)
        .filter(i -> weights[i] != 0)
        .boxed()
        .collect(
            Comparators.greatest(
                LARGEST_SHOWN, Comparator.comparingDouble(i -> Math.abs(weights[i]))))
        .stream()
        .map(
            i ->
                printable(
                        features.get(i / outputs)
                            + (outputs > 1
                                ? " for " + model.labelText(model.labels()[i % outputs])
                                : ""))
                    + " "
                    + Decimals.significant(weights[i], 3))
        .collect(joining(", "));
  }
}
