package io.dcatalyst.engine.collective;

/**
 * One agent's side of a collective call, to be given to {@link Collectives#run}. What it sends, and
 * in what encoding, is hidden from its caller.
 */
public abstract class Exchange {
  static final double[] NOTHING = new double[0];

  Exchange() {}

  /** The same on every agent. */
  abstract int rounds();

  /** What goes to the neighbour at this position. The array is never changed afterwards. */
  abstract double[] send(int round, int link);

  /** What came from each neighbour; read-only. */
  abstract void receive(int round, double[][] fromLinks);
}
