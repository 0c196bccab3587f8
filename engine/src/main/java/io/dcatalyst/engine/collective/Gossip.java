package io.dcatalyst.engine.collective;

/** Applies a polynomial in W to one vector, in place. Neighbours are added in id order. */
final class Gossip extends Exchange {
  private final Polynomial polynomial;
  private final double[] weights;
  private final double[] vector;

  /** The caller's array, which is free until the last round writes the result over it. */
  private final double[] move;

  /** A fresh array each round, since a sent one belongs to the network. */
  private double[] current;

  Gossip(Polynomial polynomial, double[] weights, double[] vector) {
    this.polynomial = polynomial;
    this.weights = weights;
    this.vector = vector;
    move = vector;
    current = vector.clone();
  }

  @Override
  int rounds() {
    return polynomial.rounds();
  }

  @Override
  double[] send(int round, int link) {
    return current;
  }

  @Override
  void receive(int round, double[][] fromLinks) {
    if (weights.length == 0) {
      return;
    }
    double pull = polynomial.pulls()[round];
    double keep = round == 0 ? 0 : polynomial.momenta()[round];
    int last = weights.length - 1;
    for (int link = 0; link < last; link++) {
      pull(keep, pull * weights[link], fromLinks[link]);
      keep = 1;
    }
    double[] next = round == rounds() - 1 ? vector : new double[vector.length];
    pullAndMove(keep, pull * weights[last], fromLinks[last], next);
    current = next;
  }

  private void pull(double keep, double weight, double[] theirs) {
    double[] ours = current;
    for (int i = 0; i < move.length; i++) {
      move[i] = keep * move[i] + weight * (theirs[i] - ours[i]);
    }
  }

  private void pullAndMove(double keep, double weight, double[] theirs, double[] next) {
    double[] ours = current;
    for (int i = 0; i < move.length; i++) {
      double step = keep * move[i] + weight * (theirs[i] - ours[i]);
      move[i] = step;
      next[i] = ours[i] + step;
    }
  }
}
