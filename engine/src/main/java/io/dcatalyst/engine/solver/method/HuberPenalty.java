package io.dcatalyst.engine.solver.method;

/** Σ_t of γt² where |t| < λ/(2γ), and of λ(|t| − λ/(4γ)) elsewhere: a smoothed l1 norm. */
public record HuberPenalty(double lambda, double gamma) implements SmoothPenalty {
  @Override
  public double value(double[] x) {
    double sum = 0;
    for (int i = 0; gamma > 0 && i < x.length; i++) {
      double t = Math.abs(x[i]);
      sum += 2 * gamma * t < lambda ? gamma * t * t : lambda * (t - lambda / (4 * gamma));
    }
    return sum;
  }

  @Override
  public void addGradient(double factor, double[] x, double[] sum) {
    for (int i = 0; gamma > 0 && i < x.length; i++) {
      sum[i] += factor * Math.max(-lambda, Math.min(lambda, 2 * gamma * x[i]));
    }
  }

  @Override
  public double maxCurvature() {
    return 2 * gamma;
  }
}
