package io.dcatalyst.engine.collective;

/** Sums a short vector in place, by flooding every agent's. */
final class FloodedSum implements Exchange {
  private final Flood flood;
  private final double[] vector;

  FloodedSum(FloodRoutes routes, double[] vector) {
    flood = new Flood(routes, vector);
    this.vector = vector;
  }

  @Override
  public int rounds() {
    return flood.rounds();
  }

  @Override
  public double[] send(int round, int link) {
    return flood.send(round, link);
  }

  @Override
  public void receive(int round, double[][] fromLinks) {
    flood.receive(round, fromLinks);
    for (int i = 0; round == rounds() - 1 && i < vector.length; i++) {
      vector[i] = flood.sum(i);
    }
  }
}
