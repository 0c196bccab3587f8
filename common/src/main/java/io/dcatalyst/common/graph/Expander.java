package io.dcatalyst.common.graph;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * A regular graph of degree about log₂ m + 1 that depends on m alone. It is drawn from a fixed
 * seed, since random regular graphs are close to the best expanders that exist.
 */
final class Expander {
  private static final int SWAPS_PER_EDGE = 10;

  /** Small draws differ a lot and cost little, so up to this size the best of several is kept. */
  private static final int SMALL = 64;

  private static final int SMALL_DRAWS = 12;

  private Expander() {}

  static Adjacency of(int m) {
    int degree = degree(m);
    if (degree >= m - 1) {
      return Shapes.complete(m);
    }
    Random random = new Random(m);
    if (m > SMALL) {
      return draw(m, degree, random);
    }
    record Candidate(Adjacency graph, Topology weighed) {}
    return Stream.generate(() -> draw(m, degree, random))
        .limit(SMALL_DRAWS)
        .map(graph -> new Candidate(graph, WeightRule.METROPOLIS.weigh(graph)))
        .min(
            Comparator.<Candidate>comparingInt(candidate -> candidate.weighed().diameter())
                .thenComparingDouble(candidate -> candidate.weighed().rho()))
        .orElseThrow()
        .graph();
  }

  /** ⌈log₂ m⌉ + 1, and one more where that would leave an odd number of edge ends. */
  private static int degree(int m) {
    int degree = Integer.SIZE - Integer.numberOfLeadingZeros(m - 1) + 1;
    return degree + (degree * m) % 2;
  }

  /** A ring, which keeps it connected, and chords that are shuffled by swapping their ends. */
  private static Adjacency draw(int m, int degree, Random random) {
    Adjacency graph = new Adjacency(m);
    for (int i = 0; i < m; i++) {
      for (int step = 2; step <= degree / 2; step++) {
        graph.add(i, (i + step) % m);
      }
      if (degree % 2 == 1) {
        graph.add(i, (i + m / 2) % m);
      }
    }
    List<int[]> chords = Adjacency.edges(graph.lists());
    for (int i = 0; i < m; i++) {
      graph.add(i, (i + 1) % m);
    }
    for (int swap = 0; swap < SWAPS_PER_EDGE * chords.size(); swap++) {
      int[] first = chords.get(random.nextInt(chords.size()));
      int[] second = chords.get(random.nextInt(chords.size()));
      int side = random.nextInt(2);
      int a = first[0];
      int b = first[1];
      int c = second[side];
      int d = second[1 - side];
      if (a != c && b != d && !graph.has(a, c) && !graph.has(b, d)) {
        graph.remove(a, b);
        graph.remove(c, d);
        graph.add(a, c);
        graph.add(b, d);
        first[1] = c;
        second[side] = b;
      }
    }
    return graph;
  }
}
