package io.dcatalyst.engine.collective;

/** Sums a short vector in place, by flooding every agent's. */
final class FloodedSum extends Exchange {
  private final Gathering flood;
  private final double[] vector;

  FloodedSum(FloodRoutes routes, double[] vector) {
    flood = new Gathering(routes, vector);
    this.vector = vector;
  }

  @Override
  int rounds() {
    return flood.rounds();
  }

  @Override
  double[] send(int round, int link) {
    return flood.send(round, link);
  }

  @Override
  void receive(int round, double[][] fromLinks) {
    flood.receive(round, fromLinks);
    for (int i = 0; round == rounds() - 1 && i < vector.length; i++) {
      vector[i] = flood.sum(i);
    }
  }
}
