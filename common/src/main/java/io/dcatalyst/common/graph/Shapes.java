package io.dcatalyst.common.graph;

import io.dcatalyst.common.InputException;
import java.util.Random;

/** The graphs that have a name. */
final class Shapes {
  private static final int MAX_DRAWS = 1000;
  private static final long MAX_COIN_TOSSES = 100_000_000;

  private Shapes() {}

  static Adjacency path(int m) {
    Adjacency graph = new Adjacency(m);
    for (int i = 1; i < m; i++) {
      graph.add(i - 1, i);
    }
    return graph;
  }

  static Adjacency ring(int m) {
    Adjacency graph = path(m);
    graph.add(m - 1, 0);
    return graph;
  }

  static Adjacency star(int m) {
    Adjacency graph = new Adjacency(m);
    for (int i = 1; i < m; i++) {
      graph.add(0, i);
    }
    return graph;
  }

  /** ⌊√m⌋ rows, filled one after another; the last may be short. */
  static Adjacency grid(int m) {
    int rows = (int) Math.sqrt(m);
    int columns = (m + rows - 1) / rows;
    Adjacency graph = new Adjacency(m);
    for (int i = 1; i < m; i++) {
      if (i % columns > 0) {
        graph.add(i - 1, i);
      }
      if (i >= columns) {
        graph.add(i - columns, i);
      }
    }
    return graph;
  }

  static Adjacency complete(int m) {
    Adjacency graph = new Adjacency(m);
    for (int i = 0; i < m; i++) {
      for (int j = 0; j < i; j++) {
        graph.add(i, j);
      }
    }
    return graph;
  }

  /** The first connected draw. {@link Random}'s sequence is the same in every Java release. */
  static Adjacency erdosRenyi(int m, double probability, long seed) {
    // Nearby seeds would otherwise begin with nearly the same number.
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    long draws = Math.min(MAX_DRAWS, 2 * MAX_COIN_TOSSES / ((long) m * m));
    for (long draw = 0; draw < draws; draw++) {
      Adjacency graph = new Adjacency(m);
      for (int i = 0; i < m; i++) {
        for (int j = i + 1; j < m; j++) {
          if (random.nextDouble() < probability) {
            graph.add(i, j);
          }
        }
      }
      if (graph.unreachable().isEmpty()) {
        return graph;
      }
    }
    double enough = Math.min(1, Math.ceil(1500 * Math.log(m) / m) / 1000);
    throw new InputException(
        "--topology erdos-renyi:"
            + probability
            + ": none of "
            + draws
            + " graphs drawn on "
            + m
            + " agents was connected; try a probability of "
            + enough
            + " or more");
  }
}
