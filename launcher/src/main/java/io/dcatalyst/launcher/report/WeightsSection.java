package io.dcatalyst.launcher.report;

import static io.dcatalyst.launcher.report.Html.text;

import io.dcatalyst.common.encoding.Encoding;
import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.common.model.Model;
import io.dcatalyst.common.model.SparseWeights;
import java.util.ArrayList;
import java.util.List;

/** The weights of the largest magnitude. */
final class WeightsSection {
  private static final int SHOWN = 15;

  private WeightsSection() {}

  static void addTo(Page page, Model model) {
    SparseWeights sparse = model.sparseWeights();
    double[] weights = sparse.values();
    int stored = sparse.interceptAt();
    long count = (long) model.features() * model.outputs();
    List<Integer> largest = new ArrayList<>();
    double bar = 0;
    long nonZero = sparse.rest() == 0 ? 0 : count - stored;
    for (int i = 0; i < stored; i++) {
      nonZero += weights[i] != 0 ? 1 : 0;
      if (Math.abs(weights[i]) > bar) {
        bar = admit(largest, i, weights);
      }
    }
    page.heading("Largest weights").paragraph(summary(model, nonZero, count));
    if (!largest.isEmpty()) {
      page.add(table(model, largest).in("div", "class", "narrow"));
    }
  }

  /** Inserts in order of magnitude, and returns the magnitude that the next must exceed. */
  private static double admit(List<Integer> largest, int candidate, double[] weights) {
    int at = largest.size();
    while (at > 0 && Math.abs(weights[largest.get(at - 1)]) < Math.abs(weights[candidate])) {
      at--;
    }
    largest.add(at, candidate);
    if (largest.size() > SHOWN) {
      largest.remove(SHOWN);
    }
    return largest.size() < SHOWN ? 0 : Math.abs(weights[largest.get(SHOWN - 1)]);
  }

  private static String summary(Model model, long nonZero, long count) {
    String summary = "Not zero: " + Figures.count(nonZero) + " of " + Figures.count(count) + ".";
    if (model.labels().length == 2) {
      summary += " A positive weight speaks for label " + model.labelText(model.labels()[0]) + ".";
    }
    if (model.hasIntercept() && model.outputs() == 1) {
      double intercept = model.sparseWeights().get(model.features(), 0);
      summary += " The intercept is " + Decimals.significant(intercept, 4) + ".";
    }
    return summary + " Sizes compare only between features on the same scale.";
  }

  private static Html table(Model model, List<Integer> largest) {
    int outputs = model.outputs();
    SparseWeights sparse = model.sparseWeights();
    double most = Math.abs(sparse.values()[largest.get(0)]);
    List<String> names = model.encoding().map(Encoding::features).orElse(List.of());
    List<List<Html>> cells = new ArrayList<>();
    cells.add(List.of(text("feature"), text(outputs > 1 ? "label" : ""), text("weight")));
    for (int i : largest) {
      double weight = sparse.values()[i];
      int column = sparse.columns().id(i / outputs);
      String style = weight < 0 ? "negative" : "plain";
      cells.add(
          List.of(
              text(
                  names.isEmpty()
                      ? Integer.toString(column + model.firstIndex())
                      : names.get(column)),
              text(outputs > 1 ? model.labelText(model.labels()[i % outputs]) : ""),
              Html.bar(Decimals.significant(weight, 4), Math.abs(weight) / most, style)));
    }
    return Page.tableOf(cells);
  }
}
