package io.dcatalyst.launcher.predict;

import io.dcatalyst.common.model.Model;
import java.util.List;

/** Sums up how predictions compare with labels, in memory that does not grow with the rows. */
interface Tally {
  static Tally of(Model model) {
    return model.kind().classifies() ? new ClassTally(model) : new RegressionTally(model);
  }

  void add(double label, double[] scores);

  /** Adds its own notes to those given. */
  Scores finish(List<String> notes);
}
