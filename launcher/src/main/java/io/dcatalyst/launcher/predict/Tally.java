package io.dcatalyst.launcher.predict;

import java.util.List;

/** Sums up how predictions compare with labels, in memory that does not grow with the rows. */
interface Tally {
  void add(double label, double[] scores);

  /** Adds its own notes to those given. */
  Scores finish(List<String> notes);
}
