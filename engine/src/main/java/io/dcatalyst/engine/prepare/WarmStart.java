package io.dcatalyst.engine.prepare;

import com.google.common.primitives.Doubles;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.model.Model;
import io.dcatalyst.common.model.SparseWeights;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.shard.WeightLayout;
import java.util.Arrays;

/** The first point of a job, on the user's scale: zero, or the model of {@code --init}. */
public final class WarmStart {
  private WarmStart() {}

  public static double[] of(Site site) {
    double[] start = new double[site.layout().dimension()];
    site.spec().find(Options.INIT).ifPresent(model -> copy(model, site, start));
    return start;
  }

  /** Matches features by index and classes by label; what the model lacks starts at zero. */
  private static void copy(Model model, Site site, double[] start) {
    WeightLayout layout = site.layout();
    double[] labels = site.survey().labels();
    checkLabels(model.labels(), labels);
    int first = model.indexBase().orElse(site.survey().indexBase());
    double sign = labels.length == 2 && labels[0] != model.labels()[0] ? -1 : 1;
    SparseWeights weights = model.sparseWeights();
    for (int k = 0; k < layout.outputs(); k++) {
      int theirs = labels.length > 2 ? Doubles.indexOf(model.labels(), labels[k]) : 0;
      if (theirs < 0) {
        continue;
      }
      for (int f = 0; f < layout.features(); f++) {
        int column = site.ids().id(f) - first;
        if (column >= 0 && column < model.features()) {
          start[f * layout.outputs() + k] = sign * weights.get(column, theirs) + 0.0;
        }
      }
      if (layout.intercept() && model.hasIntercept()) {
        double weight = weights.get(model.features(), theirs);
        start[layout.penalized() + k] = sign * model.bias() * weight + 0.0;
      }
    }
  }

  private static void checkLabels(double[] theirs, double[] ours) {
    long shared = Arrays.stream(ours).filter(label -> Doubles.contains(theirs, label)).count();
    boolean fit =
        ours.length > 2
            ? theirs.length > 2 && shared > 0
            : theirs.length == ours.length && shared == ours.length;
    if (!fit) {
      throw new InputException(
          "--init: the model is for " + task(theirs) + ", but this run is for " + task(ours));
    }
  }

  private static String task(double[] labels) {
    return labels.length == 0 ? "regression" : Survey.describe(labels);
  }
}
