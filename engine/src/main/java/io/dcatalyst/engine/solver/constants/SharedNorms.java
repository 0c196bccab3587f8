package io.dcatalyst.engine.solver.constants;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Exchange;
import io.dcatalyst.engine.host.Disclosure;
import java.util.ArrayList;
import java.util.List;

/**
 * Norms of weighted sums of the agents' Hessians. Every agent runs the same Lanczos iterations, and
 * each product is one exact sum.
 */
final class SharedNorms {
  /** Iterations run side by side, as many as keep a message within this many numbers. */
  private static final int MOST_NUMBERS = 1 << 17;

  private final Curvature curvature;
  private final Collectives collectives;
  private final int dimension;

  /** One matrix Σ_i weight_i·H_i, given by this agent's weight. */
  private record Search(double weight, Lanczos lanczos, double[] product) {}

  SharedNorms(Curvature curvature, Collectives collectives) {
    this.curvature = curvature;
    this.collectives = collectives;
    dimension = curvature.problem().dimension();
  }

  /** ‖H‖ for the mean H. */
  double ofMean() {
    return largest(List.of(1.0 / collectives.size()), 0);
  }

  /** max_j ‖H_j − H‖. */
  double ofDifferences() {
    int together = Math.max(1, MOST_NUMBERS / Math.max(1, dimension));
    double largest = 0;
    for (int first = 0; first < collectives.size(); first += together) {
      List<Double> weights = new ArrayList<>();
      for (int j = first; j < Math.min(collectives.size(), first + together); j++) {
        weights.add((j == collectives.id() ? 1 : 0) - 1.0 / collectives.size());
      }
      largest = largest(weights, largest);
    }
    return largest;
  }

  private double largest(List<Double> weights, double soFar) {
    List<Search> open = new ArrayList<>();
    weights.forEach(w -> open.add(new Search(w, new Lanczos(dimension), new double[dimension])));
    double largest = soFar;
    while (!open.isEmpty() && dimension > 0) {
      collectives.run(open.stream().map(this::summingProduct).toArray(Exchange[]::new));
      for (Search search : open) {
        search.lanczos.accept(search.product);
        largest = Math.max(largest, search.lanczos.norm());
      }
      double rival = largest;
      open.removeIf(search -> search.lanczos.done() || search.lanczos.outrunBy(rival));
    }
    return largest;
  }

  private Exchange summingProduct(Search search) {
    curvature.multiply(search.lanczos.vector(), search.product);
    Kernels.scale(search.weight, search.product);
    return collectives.summing(Disclosure.HESSIAN, search.product);
  }
}
