package io.dcatalyst.agent.gossip;

import io.dcatalyst.common.kernel.Kernels;

/** Applies a polynomial in W to one vector, in place. Neighbours are added in id order. */
final class Gossip implements Protocol {
  private final Polynomial polynomial;
  private final double[] weights;
  private final double[] vector;
  private final double[] move;

  /** A fresh array each round, since a sent one belongs to the network. */
  private double[] current;

  Gossip(Polynomial polynomial, double[] weights, double[] vector) {
    this.polynomial = polynomial;
    this.weights = weights;
    this.vector = vector;
    move = new double[vector.length];
    current = vector.clone();
  }

  @Override
  public int rounds() {
    return polynomial.rounds();
  }

  @Override
  public double[] send(int round, int link) {
    return current;
  }

  @Override
  public void receive(int round, double[][] fromLinks) {
    if (round > 0) {
      Kernels.scale(polynomial.momenta()[round], move);
    }
    for (int link = 0; link < weights.length; link++) {
      pull(polynomial.pulls()[round] * weights[link], fromLinks[link], current, move);
    }
    double[] next = round == rounds() - 1 ? vector : new double[vector.length];
    Kernels.combine(1, current, 1, move, next);
    current = next;
  }

  private static void pull(double weight, double[] theirs, double[] ours, double[] move) {
    for (int i = 0; i < move.length; i++) {
      move[i] += weight * (theirs[i] - ours[i]);
    }
  }
}
