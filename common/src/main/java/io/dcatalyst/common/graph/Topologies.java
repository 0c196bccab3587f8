package io.dcatalyst.common.graph;

import io.dcatalyst.common.InputException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Makes topologies from what a user asks for. Whatever is wrong is an {@link InputException}. */
public final class Topologies {
  /** The spectrum takes a dense matrix and cubic time. */
  public static final int MAX_AGENTS = 2048;

  private static final String RANDOM = "erdos-renyi";
  private static final Set<String> NAMES =
      Set.of("ring", "path", "star", "grid", "complete", "expander", RANDOM);

  private Topologies() {}

  /**
   * The topology for the values of {@code --topology}, {@code --agents}, {@code --weights} and
   * {@code --seed}.
   */
  public static Topology create(String spec, int agents, String weightRule, long seed) {
    checkSize(agents);
    return WeightRule.named(weightRule).weigh(graph(spec, agents, seed));
  }

  /** Edges have no direction, and one that is given twice counts once. */
  public static Topology fromEdges(int agents, List<int[]> edges, String weightRule) {
    checkSize(agents);
    Adjacency graph = new Adjacency(agents);
    for (int[] edge : edges) {
      if (edge.length != 2) {
        throw badEdge(edge, "expected two agent ids");
      }
      EdgeList.add(graph, edge[0], edge[1], problem -> badEdge(edge, problem));
    }
    return WeightRule.named(weightRule).weigh(EdgeList.requireConnected(graph, "edges"));
  }

  /** The edge-list file that {@code spec} names, unless it is a built-in graph. */
  public static Optional<Path> file(String spec) {
    if (NAMES.contains(spec) || spec.startsWith(RANDOM + ":")) {
      return Optional.empty();
    }
    try {
      Path file = Path.of(spec);
      if (!spec.isEmpty() && Files.exists(file)) {
        return Optional.of(file);
      }
    } catch (InvalidPathException e) {
      throw new InputException("--topology " + spec + ": " + e.getReason(), e);
    }
    throw new InputException(
        "--topology "
            + spec
            + ": expected ring, path, star, grid, complete, expander, erdos-renyi:P or an"
            + " edge-list file, and there is no such file");
  }

  private static Adjacency graph(String spec, int agents, long seed) {
    Optional<Path> file = file(spec);
    if (file.isPresent()) {
      return EdgeList.requireConnected(EdgeList.read(file.get(), agents), spec);
    }
    return switch (spec) {
      case "ring" -> Shapes.ring(agents);
      case "path" -> Shapes.path(agents);
      case "star" -> Shapes.star(agents);
      case "grid" -> Shapes.grid(agents);
      case "complete" -> Shapes.complete(agents);
      case "expander" -> Expander.of(agents);
      default -> Shapes.erdosRenyi(agents, probability(spec), seed);
    };
  }

  private static double probability(String spec) {
    String problem =
        "--topology " + spec + ": expected a probability in (0, 1], as in erdos-renyi:0.5";
    double probability;
    try {
      probability = new BigDecimal(spec.substring(spec.indexOf(':') + 1).strip()).doubleValue();
    } catch (NumberFormatException e) {
      throw new InputException(problem, e);
    }
    if (probability <= 0 || probability > 1) {
      throw new InputException(problem);
    }
    return probability;
  }

  private static void checkSize(int agents) {
    if (agents < 1 || agents > MAX_AGENTS) {
      throw new InputException(
          "--agents " + agents + ": expected 1 or more, up to the limit of " + MAX_AGENTS);
    }
  }

  private static InputException badEdge(int[] edge, String problem) {
    return new InputException("edge " + Arrays.toString(edge) + ": " + problem);
  }
}
