package io.dcatalyst.launcher.report;

import io.dcatalyst.launcher.regression.RegressionTable;
import io.dcatalyst.launcher.regression.TableText;
import java.util.List;

/** A regression's forest plot and table. */
final class RegressionSection {
  private RegressionSection() {}

  static void addTo(Page page, RegressionTable table) {
    page.heading("Forest plot");
    page.add(new Html(ForestPlot.svg(table)).in("div", "class", "scroll"));
    page.paragraph(caption(table));
    List<List<Html>> cells =
        TableText.cells(table).stream().map(row -> row.stream().map(Html::text).toList()).toList();
    page.heading("Coefficients").add(Page.tableOf(cells).in("div", "class", "coefficients"));
    TableText.siteKey(table).ifPresent(page::paragraph);
  }

  private static String caption(RegressionTable table) {
    return (table.hasErrors()
            ? "Estimates with 95% Wald intervals"
                + (table.robust() ? ", from robust errors. " : ". ")
            : "Estimates only. ")
        + "The plot is also in forest.svg.";
  }
}
