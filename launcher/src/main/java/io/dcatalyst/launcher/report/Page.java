package io.dcatalyst.launcher.report;

import static io.dcatalyst.launcher.report.Html.text;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.io.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * An HTML page in one file that asks nothing of the network, built from top to bottom. Every string
 * given to it is shown as text.
 */
public final class Page {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";

  private static final String HEAD =
      """
      <!doctype html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; \
      script-src 'unsafe-inline'; style-src 'unsafe-inline'">
      <link rel="icon" href="data:,">
      """;

  private final String title;
  private final List<Html> body = new ArrayList<>();

  public Page(String title) {
    this.title = title;
    add(text(title).in("h1"));
  }

  public Page heading(String heading) {
    return add(text(heading).in("h2"));
  }

  public Page paragraph(String paragraph) {
    return add(text(paragraph).in("p"));
  }

  public Page list(List<String> items) {
    return add(Html.join(items.stream().map(item -> text(item).in("li")).toList()).in("ul"));
  }

  public Page code(String code) {
    return add(text(code).in("pre"));
  }

  /** The first row holds the headings. */
  public Page table(List<List<String>> rows) {
    return add(tableOf(rows.stream().map(row -> row.stream().map(Html::text).toList()).toList()));
  }

  /** Side by side where there is room. */
  public Page plots(Plot... plots) {
    List<Html> figures = Arrays.stream(plots).map(Page::figure).toList();
    return add(Html.join(figures).in("div", "class", "columns"));
  }

  static Html figure(Plot plot) {
    Html canvas = text("").in("div", "data-plot", Json.compact(plot.asMap()));
    return Html.join(List.of(text(plot.title()).in("figcaption"), canvas)).in("figure");
  }

  Page add(Html html) {
    body.add(html);
    return this;
  }

  static Html tableOf(List<List<Html>> rows) {
    List<Html> lines = new ArrayList<>();
    for (List<Html> row : rows) {
      String tag = lines.isEmpty() ? "th" : "td";
      lines.add(Html.join(row.stream().map(cell -> cell.in(tag)).toList()).in("tr"));
    }
    return Html.join(lines).in("table").in("div", "class", "scroll");
  }

  public void write(Path file) {
    AtomicFiles.write(
        file,
        out -> {
          print(out, HEAD + text(title).in("title").markup());
          inline(out, "<style>", UPLOT + "dist/uPlot.min.css", "</style>");
          inline(out, "<style>", "page.css", "</style>");
          print(out, "</head>\n<body>\n" + Html.join(body).in("main").markup());
          inline(out, "<!-- The plots are drawn by uPlot.\n", UPLOT + "LICENSE", "-->");
          inline(out, "<script>", UPLOT + "dist/uPlot.iife.min.js", "</script>");
          inline(out, "<script>", "page.js", "</script>");
          print(out, "</body>\n</html>");
        });
  }

  private static void inline(OutputStream out, String before, String resource, String after)
      throws IOException {
    print(out, before);
    try (InputStream in = Page.class.getResourceAsStream(resource)) {
      Objects.requireNonNull(in, resource).transferTo(out);
    }
    print(out, after);
  }

  private static void print(OutputStream out, String markup) throws IOException {
    out.write(markup.getBytes(UTF_8));
    out.write('\n');
  }
}
