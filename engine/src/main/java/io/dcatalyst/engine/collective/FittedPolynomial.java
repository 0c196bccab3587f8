package io.dcatalyst.engine.collective;

import java.util.Arrays;

/**
 * Gossip fitted to the graph's own eigenvalues. Chebyshev's polynomial guards a whole interval; one
 * that only has to be small at the eigenvalues needs fewer rounds, and on a graph with few distinct
 * ones (a ring, a star, a grid) it averages exactly.
 */
public final class FittedPolynomial {
  /** How far a computed eigenvalue may lie from the true one. */
  private static final double DOUBT = 1e-14;

  private FittedPolynomial() {}

  /**
   * A polynomial that shrinks disagreement at least this much, in few rounds. It takes {@code
   * freeRounds} if that makes it better still.
   *
   * @param eigenvalues of W, ascending
   */
  public static Polynomial of(double[] eigenvalues, double shrink, int freeRounds) {
    if (eigenvalues.length == 1) {
      return Polynomial.plain(1);
    }
    double[] others = Arrays.copyOf(eigenvalues, eigenvalues.length - 1);
    double lowest = others[0];
    double highest = others[others.length - 1];
    double rho = (highest - lowest) / (2 - lowest - highest);
    int enough = Math.max(freeRounds, Polynomial.chebyshevRounds(rho, shrink));
    Polynomial fitted = minimalResidual(others, shrink, freeRounds, enough);
    Polynomial chebyshev = Polynomial.chebyshev(lowest, highest, enough);
    double bar = fitted.rounds() < enough ? shrink : worst(chebyshev, others);
    return worst(fitted, others) <= bar ? fitted : chebyshev;
  }

  /** The factor by which a polynomial shrinks disagreement, at worst. */
  private static double worst(Polynomial polynomial, double[] others) {
    double worst = 0;
    for (double eigenvalue : others) {
      worst = Math.max(worst, Math.abs(polynomial.at(eigenvalue - DOUBT)));
      worst = Math.max(worst, Math.abs(polynomial.at(eigenvalue + DOUBT)));
    }
    return worst;
  }

  /** The method of conjugate residuals on diag(1 − eigenvalue), keeping only its coefficients. */
  private static Polynomial minimalResidual(
      double[] others, double shrink, int freeRounds, int most) {
    double[] pulls = new double[most];
    double[] momenta = new double[most];
    double[] residual = new double[others.length];
    double[] image = new double[others.length];
    Arrays.fill(residual, 1);
    double lastEnergy = 1;
    double largest = 1;
    int t = 0;
    for (; t < most && largest > (t < freeRounds ? 1e-12 : shrink); t++) {
      double energy = 0;
      for (int i = 0; i < others.length; i++) {
        energy += (1 - others[i]) * residual[i] * residual[i];
      }
      double beta = t == 0 ? 0 : energy / lastEnergy;
      double squares = 0;
      for (int i = 0; i < others.length; i++) {
        image[i] = (1 - others[i]) * residual[i] + beta * image[i];
        squares += image[i] * image[i];
      }
      pulls[t] = energy / squares;
      momenta[t] = t == 0 ? 0 : pulls[t] * beta / pulls[t - 1];
      largest = 0;
      for (int i = 0; i < others.length; i++) {
        residual[i] -= pulls[t] * image[i];
        largest = Math.max(largest, Math.abs(residual[i]));
      }
      lastEnergy = energy;
    }
    return new Polynomial(Arrays.copyOf(pulls, t), Arrays.copyOf(momenta, t));
  }
}
