package io.dcatalyst.common.graph;

import io.dcatalyst.common.InputException;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.eig.SymmetricQRAlgorithmDecomposition_DDRM;
import org.ejml.dense.row.decomposition.hessenberg.TridiagonalDecompositionHouseholder_DDRM;

/** The ways to make a gossip matrix for a connected graph. */
enum WeightRule {
  METROPOLIS,
  MAX_DEGREE,
  LAPLACIAN;

  static WeightRule named(String name) {
    return switch (name) {
      case "metropolis" -> METROPOLIS;
      case "max-degree" -> MAX_DEGREE;
      case "laplacian" -> LAPLACIAN;
      default ->
          throw new InputException(
              "--weights " + name + ": expected metropolis, max-degree or laplacian");
    };
  }

  Topology weigh(Adjacency graph) {
    int[][] neighbours = graph.lists();
    int m = neighbours.length;
    int minDegree = m;
    int maxDegree = 0;
    for (int[] list : neighbours) {
      minDegree = Math.min(minDegree, list.length);
      maxDegree = Math.max(maxDegree, list.length);
    }
    if (minDegree == m - 1) {
      // On a complete graph every rule gives W = 11ᵀ/m.
      double[] eigenvalues = new double[m];
      eigenvalues[m - 1] = 1;
      return new Topology(neighbours, uniform(neighbours, 1.0 / m), eigenvalues);
    }
    double[][] weights =
        switch (this) {
          case METROPOLIS -> metropolis(neighbours);
          case MAX_DEGREE -> uniform(neighbours, 1.0 / (1 + maxDegree));
          case LAPLACIAN -> {
            // With unit weights W is I − L, so L's spectrum is 1 minus this one, reversed.
            double[] unit = spectrum(neighbours, uniform(neighbours, 1));
            yield uniform(neighbours, 2 / ((1 - unit[m - 2]) + (1 - unit[0])));
          }
        };
    return new Topology(neighbours, weights, spectrum(neighbours, weights));
  }

  private static double[][] metropolis(int[][] neighbours) {
    double[][] weights = uniform(neighbours, 0);
    for (int i = 0; i < neighbours.length; i++) {
      for (int k = 0; k < neighbours[i].length; k++) {
        int degree = Math.max(neighbours[i].length, neighbours[neighbours[i][k]].length);
        weights[i][k] = 1.0 / (1 + degree);
      }
    }
    return weights;
  }

  private static double[][] uniform(int[][] neighbours, double weight) {
    double[][] weights = new double[neighbours.length][];
    for (int i = 0; i < neighbours.length; i++) {
      weights[i] = new double[neighbours[i].length];
      Arrays.fill(weights[i], weight);
    }
    return weights;
  }

  private static double[] spectrum(int[][] neighbours, double[][] weights) {
    int m = neighbours.length;
    DMatrixRMaj matrix = new DMatrixRMaj(m, m);
    for (int i = 0; i < m; i++) {
      matrix.set(i, i, Topology.remainder(weights[i]));
      for (int k = 0; k < neighbours[i].length; k++) {
        matrix.set(i, neighbours[i][k], weights[i][k]);
      }
    }
    var decomposition =
        new SymmetricQRAlgorithmDecomposition_DDRM(
            new TridiagonalDecompositionHouseholder_DDRM(), false);
    if (!decomposition.decompose(matrix)) {
      throw new IllegalStateException("the eigenvalues of the gossip matrix did not converge");
    }
    double[] eigenvalues = new double[m];
    for (int i = 0; i < m; i++) {
      eigenvalues[i] = Topology.denoise(decomposition.getEigenvalue(i).real);
    }
    Arrays.sort(eigenvalues);
    eigenvalues[m - 1] = 1;
    return eigenvalues;
  }
}
