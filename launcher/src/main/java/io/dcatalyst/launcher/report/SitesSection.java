package io.dcatalyst.launcher.report;

import io.dcatalyst.common.frame.SiteCounts;
import java.util.ArrayList;
import java.util.List;

/** The rows that each site used and dropped. */
public final class SitesSection {
  private static final int COLUMNS_SHOWN = 40;

  private SitesSection() {}

  /** Adds nothing for data that is no table. */
  public static void addTo(Page page, List<SiteCounts> agents) {
    if (agents.isEmpty()) {
      return;
    }
    List<List<String>> cells = new ArrayList<>();
    cells.add(List.of("site", "rows used", "rows dropped", "missing values by column"));
    for (SiteCounts site : SiteCounts.bySite(agents)) {
      cells.add(
          List.of(
              site.site(),
              Figures.count(site.used()),
              Figures.count(site.dropped()),
              site.describeMissing(COLUMNS_SHOWN)));
    }
    page.heading("Rows")
        .add(
            Page.tableOf(
                cells.stream().map(row -> row.stream().map(Html::text).toList()).toList()));
  }
}
