package io.dcatalyst.launcher.report;

import io.dcatalyst.common.graph.Topology;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Places the agents in the square from −1 to 1. */
final class GraphLayout {
  private static final int MAX_RELAXED_AGENTS = 64;
  private static final int SWEEPS = 40;

  private GraphLayout() {}

  /** An {x, y} for each agent: on a circle, unless the graph is sparse enough to have a shape. */
  static double[][] of(Topology graph) {
    int m = graph.size();
    double[][] at = new double[m][];
    int maxDegree = 0;
    for (int i = 0; i < m; i++) {
      double angle = Math.PI * (2 * i - (m % 2 == 0 ? 1 : 0)) / m;
      at[i] = new double[] {Math.sin(angle), -Math.cos(angle)};
      maxDegree = Math.max(maxDegree, graph.neighbours(i).length);
    }
    boolean sparse = m <= MAX_RELAXED_AGENTS && graph.edges().size() < 2 * m;
    if (sparse && maxDegree > 2 && graph.diameter() > 1) {
      relax(graph, at);
    }
    fit(at);
    return at;
  }

  /** Moves pairs towards their distance in the graph, in steps that shrink. */
  private static void relax(Topology graph, double[][] at) {
    List<int[]> pairs = new ArrayList<>();
    for (int i = 0; i < at.length; i++) {
      for (int j = 0; j < i; j++) {
        pairs.add(new int[] {i, j, graph.distance(i, j)});
      }
    }
    Random random = new Random(1);
    double firstStep = Math.pow(graph.diameter(), 2);
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      double step = firstStep * Math.pow(0.02 / firstStep, sweep / (SWEEPS - 1.0));
      Collections.shuffle(pairs, random);
      for (int[] pair : pairs) {
        pull(at[pair[0]], at[pair[1]], pair[2], step);
      }
    }
  }

  private static void pull(double[] a, double[] b, int hops, double step) {
    double dx = a[0] - b[0];
    double dy = a[1] - b[1];
    double length = Math.max(1e-9, Math.sqrt(dx * dx + dy * dy));
    double share = Math.min(1, step / (hops * hops)) * (length - hops) / (2 * length);
    a[0] -= share * dx;
    a[1] -= share * dy;
    b[0] += share * dx;
    b[1] += share * dy;
  }

  private static void fit(double[][] at) {
    double[] low = at[0].clone();
    double[] high = at[0].clone();
    for (double[] point : at) {
      for (int axis = 0; axis < 2; axis++) {
        low[axis] = Math.min(low[axis], point[axis]);
        high[axis] = Math.max(high[axis], point[axis]);
      }
    }
    double span = Math.max(1e-9, Math.max(high[0] - low[0], high[1] - low[1]));
    for (double[] point : at) {
      for (int axis = 0; axis < 2; axis++) {
        point[axis] = (2 * point[axis] - low[axis] - high[axis]) / span;
      }
    }
  }
}
