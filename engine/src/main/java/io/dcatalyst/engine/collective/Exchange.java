package io.dcatalyst.engine.collective;

/** One agent's side of a computation over some rounds. Several can share the same messages. */
public interface Exchange {
  double[] NOTHING = new double[0];

  /** The same on every agent. */
  int rounds();

  /** What goes to the neighbour at this position. The array is never changed afterwards. */
  double[] send(int round, int link);

  /** What came from each neighbour; read-only. */
  void receive(int round, double[][] fromLinks);
}
