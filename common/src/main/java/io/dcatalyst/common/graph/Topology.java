package io.dcatalyst.common.graph;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A connected graph of agents with its gossip matrix W, which is symmetric and has rows that sum to
 * 1. Immutable: every array returned is a copy.
 */
public final class Topology {
  /** Eigenvalues come with an error of a few ulps times the size; a real ρ is far above this. */
  private static final double ROUNDING_NOISE = 1e-11;

  private final int[][] neighbours;
  private final double[][] weights;
  private final double[] eigenvalues;
  private final AtomicReferenceArray<int[]> hops;
  private volatile int @Nullable [] eccentricities;
  private volatile @Nullable Topology averaging;

  Topology(int[][] neighbours, double[][] weights, double[] eigenvalues) {
    this.neighbours = neighbours;
    this.weights = weights;
    this.eigenvalues = eigenvalues;
    this.hops = new AtomicReferenceArray<>(neighbours.length);
  }

  /**
   * Rebuilds a topology, bit for bit, from its {@link #size}, {@link #edges}, {@link #edgeWeights}
   * and {@link #eigenvalues}, without computing a spectrum.
   *
   * @throws IllegalArgumentException if the parts do not fit together
   */
  public static Topology of(
      int size, List<int[]> edges, double[] edgeWeights, double[] eigenvalues) {
    checkArgument(size >= 1 && size <= Topologies.MAX_AGENTS, "a graph of %s agents", size);
    checkArgument(edgeWeights.length == edges.size(), "each edge needs one weight");
    checkArgument(eigenvalues.length == size, "each agent needs one eigenvalue");
    Adjacency graph = new Adjacency(size);
    for (int[] edge : edges) {
      checkArgument(
          edge.length == 2
              && edge[0] != edge[1]
              && Math.min(edge[0], edge[1]) >= 0
              && Math.max(edge[0], edge[1]) < size
              && !graph.has(edge[0], edge[1]),
          "an edge is a loop, a repeat or out of range");
      graph.add(edge[0], edge[1]);
    }
    checkArgument(graph.unreachable().isEmpty(), "the graph is not connected");
    int[][] neighbours = graph.lists();
    double[][] weights = new double[size][];
    for (int i = 0; i < size; i++) {
      weights[i] = new double[neighbours[i].length];
      checkArgument(Math.abs(eigenvalues[i]) <= 1, "an eigenvalue is outside [-1, 1]");
    }
    for (int e = 0; e < edgeWeights.length; e++) {
      checkArgument(Double.isFinite(edgeWeights[e]), "a weight is not finite");
      int a = edges.get(e)[0];
      int b = edges.get(e)[1];
      weights[a][Arrays.binarySearch(neighbours[a], b)] = edgeWeights[e];
      weights[b][Arrays.binarySearch(neighbours[b], a)] = edgeWeights[e];
    }
    return new Topology(neighbours, weights, eigenvalues.clone());
  }

  public int size() {
    return neighbours.length;
  }

  /** Ascending. */
  public int[] neighbours(int agent) {
    return neighbours[agent].clone();
  }

  /** The agent's row of W, in the order of its neighbours. */
  public double[] weights(int agent) {
    return weights[agent].clone();
  }

  /** A row's entry on the diagonal of W. It may be negative under the Laplacian rule. */
  static double remainder(double[] rowWeights) {
    double sum = 0;
    for (double weight : rowWeights) {
      sum += weight;
    }
    return 1 - sum;
  }

  /** Those of W, ascending. The last is exactly 1. */
  public double[] eigenvalues() {
    return eigenvalues.clone();
  }

  /** ‖W − 11ᵀ/m‖, and exactly 0 where one round of gossip gives the mean. */
  public double rho() {
    return size() == 1 ? 0 : denoise(Math.max(-eigenvalues[0], eigenvalues[size() - 2]));
  }

  static double denoise(double eigenvalue) {
    return Math.abs(eigenvalue) < ROUNDING_NOISE ? 0 : eigenvalue;
  }

  /** The complete graph of as many agents, on which one round of gossip gives the mean. */
  public Topology averaging() {
    Topology known = averaging;
    if (known == null) {
      int[][] others = new int[size()][];
      Arrays.setAll(others, i -> IntStream.range(0, size()).filter(j -> j != i).toArray());
      double[] row = new double[size() - 1];
      Arrays.fill(row, 1.0 / size());
      double[][] rows = new double[size()][];
      Arrays.fill(rows, row);
      double[] spectrum = new double[size()];
      spectrum[size() - 1] = 1;
      known = new Topology(others, rows, spectrum);
      int[] ones = new int[size()];
      Arrays.fill(ones, Math.min(1, size() - 1));
      known.eccentricities = ones;
      averaging = known;
    }
    return known;
  }

  /** The number of edges on a shortest path. */
  public int distance(int from, int to) {
    int[] known = hops.get(from);
    if (known == null) {
      known = Adjacency.hopsFrom(from, neighbours);
      hops.set(from, known);
    }
    return known[to];
  }

  public int diameter() {
    return Ints.max(eccentricities());
  }

  /** The distance to the farthest agent. */
  public int eccentricity(int agent) {
    return eccentricities()[agent];
  }

  /** The first agent of least eccentricity. */
  public int centre() {
    int[] all = eccentricities();
    return Ints.indexOf(all, Ints.min(all));
  }

  private int[] eccentricities() {
    int[] known = eccentricities;
    return known != null ? known : findEccentricities();
  }

  /** Under a lock, since all agents in one JVM ask at once. */
  private synchronized int[] findEccentricities() {
    int[] known = eccentricities;
    if (known == null) {
      known =
          IntStream.range(0, size())
              .map(i -> Ints.max(Adjacency.hopsFrom(i, neighbours)))
              .toArray();
      eccentricities = known;
    }
    return known;
  }

  /** Each edge once as {i, j} with i &lt; j, in ascending order. */
  public List<int[]> edges() {
    return Adjacency.edges(neighbours);
  }

  /** The weight of each of {@link #edges}. */
  public double[] edgeWeights() {
    List<int[]> edges = edges();
    double[] result = new double[edges.size()];
    for (int e = 0; e < result.length; e++) {
      int[] edge = edges.get(e);
      result[e] = weights[edge[0]][Arrays.binarySearch(neighbours[edge[0]], edge[1])];
    }
    return result;
  }
}
