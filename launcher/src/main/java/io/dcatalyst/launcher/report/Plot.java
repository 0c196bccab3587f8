package io.dcatalyst.launcher.report;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Curves for a {@link Page}. Each has its own x values; axes are linear unless said otherwise. */
public final class Plot {
  private static final int MAX_BUCKETS = 300;

  private final String title;
  private final String xLabel;
  private final String yLabel;
  private final List<Curve> curves = new ArrayList<>();
  private boolean logX;
  private boolean logY;

  private record Curve(String name, double[] x, double[] y) {}

  public Plot(String title, String xLabel, String yLabel) {
    this.title = title;
    this.xLabel = xLabel;
    this.yLabel = yLabel;
  }

  public Plot logX() {
    logX = true;
    return this;
  }

  public Plot logY() {
    logY = true;
    return this;
  }

  /**
   * Adds a curve whose x ascends. Points that an axis cannot show (NaN, or 0 on a log scale) are
   * left out, and a long curve is thinned. The n-th curve has the same colour in every plot.
   */
  public Plot curve(String name, double[] x, double[] y) {
    checkArgument(x.length == y.length, "a curve needs a y for each x");
    curves.add(new Curve(name, x, y));
    return this;
  }

  String title() {
    return title;
  }

  /** What {@code page.js} draws. */
  Map<String, Object> asMap() {
    List<Object> drawn = new ArrayList<>();
    for (Curve curve : curves) {
      int[] points = thin(curve, visible(curve));
      drawn.add(List.of(curve.name(), pick(curve.x(), points), pick(curve.y(), points)));
    }
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("x", List.of(xLabel, logX));
    map.put("y", List.of(yLabel, logY));
    map.put("curves", drawn);
    return map;
  }

  private int[] visible(Curve curve) {
    return IntStream.range(0, curve.x().length)
        .filter(i -> fits(curve.x()[i], logX) && fits(curve.y()[i], logY))
        .toArray();
  }

  private static boolean fits(double value, boolean log) {
    return Double.isFinite(value) && (!log || value > 0);
  }

  /** Keeps the ends, and the extremes of each stretch of the axis, so oscillations stay visible. */
  private int[] thin(Curve curve, int[] points) {
    if (points.length <= 2 * MAX_BUCKETS) {
      return points;
    }
    double[] position = Arrays.stream(pick(curve.x(), points)).map(this::position).toArray();
    double width = (position[points.length - 1] - position[0]) / MAX_BUCKETS;
    IntStream.Builder kept = IntStream.builder().add(points[0]).add(points[points.length - 1]);
    int next = 0;
    while (next < points.length) {
      double end = position[next] + width;
      int lowest = points[next++];
      int highest = lowest;
      for (; next < points.length && position[next] <= end; next++) {
        lowest = curve.y()[points[next]] < curve.y()[lowest] ? points[next] : lowest;
        highest = curve.y()[points[next]] > curve.y()[highest] ? points[next] : highest;
      }
      kept.add(lowest).add(highest);
    }
    return kept.build().sorted().distinct().toArray();
  }

  private double position(double x) {
    return logX ? Math.log(x) : x;
  }

  private static double[] pick(double[] values, int[] points) {
    double[] picked = new double[points.length];
    for (int i = 0; i < points.length; i++) {
      picked[i] = values[points[i]];
    }
    return picked;
  }
}
