package io.dcatalyst.launcher.report;

import static io.dcatalyst.launcher.report.Html.text;
import static io.dcatalyst.launcher.report.SvgText.FONT;
import static io.dcatalyst.launcher.report.SvgText.width;

import io.dcatalyst.launcher.regression.RegressionTable;
import io.dcatalyst.launcher.regression.TableText;
import io.dcatalyst.launcher.regression.TermRow;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Each term's estimate and interval, as one SVG image in one colour that needs no style sheet. */
public final class ForestPlot {

  private static final int LINE = 16;
  private static final int PADDING = 8;
  private static final int SPACING = 6;
  private static final int GAP = 18;
  private static final int WIDEST_NAME = 330;
  private static final int INDENT = 14;
  private static final int PLOT_WIDTH = 360;
  private static final int P_WIDTH = 48;

  /** With more terms than this, the scale is also given at the top. */
  private static final int MANY = 24;

  private final List<ForestLine> lines;
  private final boolean hasErrors;
  private final String measure;
  private final ForestAxis axis;
  private final List<Html> marks = new ArrayList<>();
  private final int plotLeft;
  private final int effectsLeft;
  private final int width;

  private ForestPlot(RegressionTable table) {
    lines = ForestLine.of(table);
    List<TermRow> rows = lines.stream().flatMap(line -> line.row().stream()).toList();
    hasErrors = table.hasErrors();
    String name = table.study().family().ratio().orElse("coefficient");
    measure = name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1);
    axis = ForestAxis.of(rows, table.study().family().ratio().isPresent());
    int longest = lines.stream().mapToInt(line -> INDENT + width(line.name())).max().orElse(0);
    plotLeft = PADDING + Math.max(50, Math.min(WIDEST_NAME, longest)) + GAP;
    effectsLeft = plotLeft + PLOT_WIDTH + GAP;
    int effects = rows.stream().mapToInt(row -> width(effect(row))).max().orElse(0);
    width =
        effectsLeft
            + Math.max(effects, width(heading()))
            + (hasErrors ? GAP + P_WIDTH : 0)
            + PADDING;
  }

  public static String svg(RegressionTable table) {
    return new ForestPlot(table).draw().markup();
  }

  private String heading() {
    return measure + (hasErrors ? " (95% CI)" : "");
  }

  private Html draw() {
    int top = PADDING + LINE + PADDING;
    int baseline = top - PADDING;
    marks.add(label("Term", PADDING, baseline, "start").in("g", "font-weight", "bold"));
    marks.add(label(heading(), effectsLeft, baseline, "start").in("g", "font-weight", "bold"));
    marks.add(
        label(hasErrors ? "p" : "", width - PADDING, baseline, "end")
            .in("g", "font-weight", "bold"));
    int bottom = top;
    boolean shaded = true;
    for (ForestLine line : lines) {
      shaded = line.indented() ? shaded : !shaded;
      bottom += drawLine(line, bottom, shaded);
    }
    stroke("M0 " + top + "H" + width + "M0 " + bottom + "H" + width, 1, 1);
    stroke("M" + x(0) + " " + top + "V" + bottom, 1, 0.7);
    for (ForestAxis.Tick tick : axis.ticks()) {
      stroke("M" + x(tick.at()) + " " + top + "V" + bottom, 1, 0.1);
      stroke("M" + x(tick.at()) + " " + bottom + "v5", 1, 1);
      marks.add(label(tick.label(), x(tick.at()), bottom + 4 + LINE, "middle"));
      if (lines.size() > MANY) {
        marks.add(label(tick.label(), x(tick.at()), baseline, "middle"));
      }
    }
    int height = bottom + 2 * LINE + 3 * PADDING;
    String title = measure + (axis.ratios() ? " (log scale)" : "");
    marks.add(label(title, plotLeft + PLOT_WIDTH / 2.0, height - PADDING - 4, "middle"));
    return Html.join(marks)
        .in(
            "svg",
            "xmlns",
            "http://www.w3.org/2000/svg",
            "class",
            "forest",
            "role",
            "img",
            "aria-label",
            "Forest plot",
            "width",
            width,
            "height",
            height,
            "viewBox",
            "0 0 " + width + " " + height,
            "fill",
            "currentColor",
            "font-family",
            "Helvetica, Arial, sans-serif",
            "font-size",
            FONT);
  }

  /** Returns its height. */
  private int drawLine(ForestLine line, int top, boolean shaded) {
    int indent = line.indented() ? INDENT : 0;
    List<String> parts = SvgText.wrap(line.name(), WIDEST_NAME - INDENT);
    int height = parts.size() * LINE + SPACING;
    if (shaded) {
      marks.add(text("").in("rect", "y", top, "width", width, "height", height, "opacity", 0.05));
    }
    List<Html> name = new ArrayList<>();
    line.row().ifPresent(row -> name.add(text(TableText.oneLine(row.term())).in("title")));
    for (int i = 0; i < parts.size(); i++) {
      name.add(
          label(parts.get(i), PADDING + indent, top + SPACING / 2 + (i + 1) * LINE - 4, "start"));
    }
    marks.add(Html.join(name).in("g", "class", "name"));

    int middle = top + height / 2;
    line.row().ifPresent(row -> drawEffect(row, middle));
    if (line.kind() == ForestLine.Kind.REFERENCE) {
      marks.add(label((axis.ratios() ? 1 : 0) + " (reference)", effectsLeft, middle + 4, "start"));
      stroke("M" + (x(0) - 3) + " " + (middle - 3) + "h6v6h-6z", 1, 1);
    }
    return height;
  }

  private void drawEffect(TermRow row, int middle) {
    marks.add(label(effect(row), effectsLeft, middle + 4, "start"));
    marks.add(label(pValue(row.pValue()), width - PADDING, middle + 4, "end"));
    if (!Double.isNaN(row.lower())) {
      stroke(
          end(row.lower(), middle)
              + "M"
              + x(row.lower())
              + " "
              + middle
              + "H"
              + x(row.upper())
              + end(row.upper(), middle),
          1.3,
          1);
    }
    if (row.estimate() >= axis.from() && row.estimate() <= axis.to()) {
      marks.add(
          text("")
              .in(
                  "rect",
                  "x",
                  x(row.estimate()) - 3.5,
                  "y",
                  middle - 3.5,
                  "width",
                  7,
                  "height",
                  7));
    } else if (!Double.isNaN(row.estimate())) {
      stroke(end(row.estimate(), middle), 1.3, 1);
    }
  }

  /** A bar, or an arrow where the interval goes on beyond the plot. */
  private String end(double coefficient, int y) {
    int inwards = coefficient < axis.from() ? 6 : coefficient > axis.to() ? -6 : 0;
    return "M"
        + (x(coefficient) + inwards)
        + " "
        + (y - 4)
        + "l"
        + -inwards
        + " 4l"
        + inwards
        + " 4";
  }

  private double x(double coefficient) {
    return plotLeft + Math.rint(4 * PLOT_WIDTH * axis.share(coefficient)) / 4;
  }

  private String effect(TermRow row) {
    return Double.isNaN(row.estimate())
        ? TableText.NO_ESTIMATE
        : TableText.effect(row, axis.ratios()).replace("-", "−");
  }

  private static String pValue(double p) {
    if (Double.isNaN(p)) {
      return "";
    }
    return p < 0.001 ? "<0.001" : String.format(Locale.ROOT, p < 0.1 ? "%.3f" : "%.2f", p);
  }

  private void stroke(String path, double thickness, double opacity) {
    marks.add(
        text("")
            .in(
                "path",
                "d",
                path,
                "fill",
                "none",
                "stroke",
                "currentColor",
                "stroke-width",
                thickness,
                "opacity",
                opacity));
  }

  private static Html label(String label, double x, double y, String anchor) {
    return text(label).in("text", "x", x, "y", y, "text-anchor", anchor);
  }
}
