package example;

import io.dcatalyst.spi.PenaltyPlugin;

/** The constraint that the weights have a Euclidean norm of at most 1. */
public final class UnitBall implements PenaltyPlugin {
  @Override
  public String name() {
    return "unit-ball";
  }

  @Override
  public double value(double[] w, int outputs) {
    return 0;
  }

  @Override
  public void prox(double[] w, int outputs, double step) {
    double squares = 0;
    for (double weight : w) {
      squares += weight * weight;
    }
    double norm = Math.sqrt(squares);
    for (int i = 0; norm > 1 && i < w.length; i++) {
      w[i] /= norm;
    }
  }
}
