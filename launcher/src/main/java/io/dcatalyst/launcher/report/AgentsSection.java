package io.dcatalyst.launcher.report;

import static io.dcatalyst.launcher.report.Html.text;

import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.engine.host.Progress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The graph, drawn, beside each agent's rows and waiting time. */
final class AgentsSection {
  private static final int MAX_LISTED_AGENTS = 32;
  private static final int MAX_DRAWN_EDGES = 2000;
  private static final int SIDE = 400;
  private static final int MARGIN = 26;
  private static final double NOTICEABLE_SECONDS = 0.1;

  private final Topology graph;
  private final long[] rows;
  private final double[] waited;
  private final double medianWait;
  private final double solveSeconds;

  AgentsSection(RunReport run) {
    graph = run.topology();
    rows = run.outcome().rowsByAgent();
    waited = graph.size() > 1 ? run.waitedSeconds() : new double[0];
    medianWait = Arrays.stream(waited).sorted().skip(waited.length / 2).findFirst().orElse(0);
    solveSeconds = run.outcome().trace().stream().mapToDouble(Progress::seconds).max().orElse(0);
  }

  /** All move in step, so the slow agent is the one that waits far less than the others. */
  private boolean isStraggler(int agent) {
    return waited.length > 0
        && waited[agent] < medianWait / 2
        && medianWait - waited[agent] > Math.max(NOTICEABLE_SECONDS, solveSeconds / 5);
  }

  private String style(int agent) {
    return isStraggler(agent) ? "alert" : "plain";
  }

  void addTo(Page page) {
    List<int[]> edges = graph.edges();
    page.heading("Agents");
    page.paragraph(
        Figures.count(graph.size(), "agent")
            + " and "
            + Figures.count(edges.size(), "edge")
            + ", with diameter "
            + graph.diameter()
            + " and ρ = "
            + Decimals.significant(graph.rho(), 3)
            + "."
            + stragglers()
            + (edges.size() > MAX_DRAWN_EDGES ? " Only a sample of the edges is drawn." : "")
            + (graph.size() > MAX_LISTED_AGENTS
                ? " The table has the " + MAX_LISTED_AGENTS + " busiest agents."
                : ""));
    page.add(Html.join(List.of(drawing(edges), table())).in("div", "class", "columns"));
  }

  private String stragglers() {
    if (waited.length == 0) {
      return "";
    }
    int slowest = busiestFirst().get(0);
    if (!isStraggler(slowest)) {
      return " No agent held the others up.";
    }
    return " Agent "
        + slowest
        + " held the others up: it waited "
        + Figures.seconds(waited[slowest])
        + " for its neighbours, while the median agent waited "
        + Figures.seconds(medianWait)
        + ".";
  }

  private List<Integer> busiestFirst() {
    return IntStream.range(0, graph.size())
        .boxed()
        .sorted(Comparator.comparingDouble(i -> waited.length > 0 ? waited[i] : -1.0 * rows[i]))
        .toList();
  }

  private Html table() {
    long mostRows = Math.max(1, Arrays.stream(rows).max().orElse(0));
    double longestWait = Math.max(1e-9, Arrays.stream(waited).max().orElse(0));
    int columns = waited.length > 0 ? 3 : 2;
    List<List<Html>> cells = new ArrayList<>();
    cells.add(List.of(text("agent"), text("rows"), text("waited")).subList(0, columns));
    for (int i : busiestFirst().stream().limit(MAX_LISTED_AGENTS).sorted().toList()) {
      List<Html> row = new ArrayList<>();
      row.add(isStraggler(i) ? text(i + " (slow)").in("strong", "class", "alert") : text("" + i));
      row.add(Html.bar(Figures.count(rows[i]), (double) rows[i] / mostRows, style(i)));
      if (waited.length > 0) {
        row.add(Html.bar(Figures.seconds(waited[i]), waited[i] / longestWait, style(i)));
      }
      cells.add(row);
    }
    return Page.tableOf(cells);
  }

  private Html drawing(List<int[]> edges) {
    double[][] at = GraphLayout.of(graph);
    StringBuilder path = new StringBuilder();
    int stride = 1 + (edges.size() - 1) / MAX_DRAWN_EDGES;
    for (int e = 0; e < edges.size(); e += stride) {
      double[] a = at[edges.get(e)[0]];
      double[] b = at[edges.get(e)[1]];
      path.append('M').append(pixel(a[0])).append(' ').append(pixel(a[1]));
      path.append('L').append(pixel(b[0])).append(' ').append(pixel(b[1]));
    }
    double thickness = Math.min(1.5, 12 / Math.sqrt(edges.size() + 1.0));
    List<Html> shapes = new ArrayList<>();
    shapes.add(text("").in("path", "d", path, "stroke-width", Decimals.significant(thickness, 2)));
    List<Integer> order = busiestFirst();
    for (int k = order.size() - 1; k >= 0; k--) {
      // The busiest come last, and so lie on top.
      shapes.add(node(order.get(k), at[order.get(k)]));
    }
    String box = "0 0 " + SIDE + " " + SIDE;
    return Html.join(shapes)
        .in("svg", "viewBox", box, "role", "img", "aria-label", "The graph of the agents");
  }

  private Html node(int agent, double[] at) {
    int radius = Math.max(isStraggler(agent) ? 13 : 2, Math.min(19, 440 / graph.size()));
    String tip = "agent " + agent + ": " + Figures.count(rows[agent], "row");
    List<Html> parts = new ArrayList<>();
    parts.add(
        text(waited.length > 0 ? tip + ", waited " + Figures.seconds(waited[agent]) : tip)
            .in("title"));
    parts.add(text("").in("circle", "r", radius));
    if (radius >= 9) {
      parts.add(text("" + agent).in("text", "font-size", Math.min(agent < 100 ? 15 : 11, radius)));
    }
    String place = "translate(" + pixel(at[0]) + " " + pixel(at[1]) + ")";
    return Html.join(parts).in("g", "class", style(agent), "transform", place);
  }

  private static long pixel(double coordinate) {
    return Math.round(SIDE / 2.0 + coordinate * (SIDE / 2.0 - MARGIN));
  }
}
