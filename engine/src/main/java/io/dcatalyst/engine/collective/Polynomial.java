package io.dcatalyst.engine.collective;

import java.util.Arrays;

/**
 * A polynomial p with p(1) = 1, so that p(W) keeps the mean. Round t moves a vector by d_t =
 * pulls[t]·(W − I)v + momenta[t]·d_{t−1}; in this form, vectors that already agree stay exactly so.
 */
public record Polynomial(double[] pulls, double[] momenta) {
  public int rounds() {
    return pulls.length;
  }

  /** W to the power {@code rounds}. */
  public static Polynomial plain(int rounds) {
    return constant(rounds, 1, 0);
  }

  /** v_{t+1} = (1 + θ)·W·v_t − θ·v_{t−1}, from v_{−1} = v_0. */
  public static Polynomial fastMix(double rho, int rounds) {
    double root = Math.sqrt(1 - rho * rho);
    double theta = (1 - root) / (1 + root);
    return constant(rho == 0 ? 1 : rounds, 1 + theta, theta);
  }

  private static Polynomial constant(int rounds, double pull, double momentum) {
    Polynomial polynomial = new Polynomial(new double[rounds], new double[rounds]);
    Arrays.fill(polynomial.pulls, pull);
    Arrays.fill(polynomial.momenta, momentum);
    return polynomial;
  }

  /** T_K(W/ρ)/T_K(1/ρ); for ρ = 0, one round, which is exact. */
  public static Polynomial chebyshev(double rho, int rounds) {
    return chebyshev(-rho, rho, rho == 0 ? 1 : rounds);
  }

  /** The polynomial of this degree that is smallest on an interval of eigenvalues below 1. */
  public static Polynomial chebyshev(double lowest, double highest, int rounds) {
    double distance = 1 - (lowest + highest) / 2;
    double rho = (highest - lowest) / 2 / distance;
    Polynomial polynomial = constant(rounds, 1 / distance, 0);
    double omega = 2;
    for (int t = 1; t < rounds; t++) {
      omega = 1 / (1 - rho * rho * omega / 4);
      polynomial.pulls[t] = omega / distance;
      polynomial.momenta[t] = omega - 1;
    }
    return polynomial;
  }

  /** The fewest rounds of {@link #chebyshev(double, int)} that shrink disagreement this much. */
  public static int chebyshevRounds(double rho, double shrink) {
    return rho <= shrink ? 1 : (int) Math.ceil(acosh(1 / shrink) / acosh(1 / rho));
  }

  /** StrictMath, because every agent must arrive at the same number of rounds. */
  private static double acosh(double x) {
    return StrictMath.log(x + Math.sqrt(x * x - 1));
  }

  /** p(eigenvalue). */
  public double at(double eigenvalue) {
    double value = 1;
    double move = 0;
    for (int t = 0; t < rounds(); t++) {
      move = pulls[t] * (eigenvalue - 1) * value + momenta[t] * move;
      value += move;
    }
    return value;
  }
}
