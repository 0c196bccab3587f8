package io.dcatalyst.engine.solver;

import io.dcatalyst.engine.certificate.Certificate;
import io.dcatalyst.engine.certificate.Certifier;
import java.util.Optional;

/** When a fit is tested, and at what point. Every number and answer is the same on all agents. */
public interface StoppingRule {
  /** What a solver believes between two tests. */
  record Estimate(double objective, double gap) {}

  /** The rounds to keep for a last {@link #certify}. */
  int rounds();

  /** Whether a test is worth its rounds; asked after every step. */
  boolean due(boolean iterationEnded);

  /** Agrees on a point and tests it. It may try harder, in at most so many rounds in all. */
  Certificate certify(long roundsLeft);

  /** Tests a point that the agents already agree on, such as the start. */
  default Certificate test(double[] w, Certifier certifier) {
    return certifier.test(w, 0);
  }

  /** Says that the test found this gap, which was too large. */
  void rejected(double gap);

  /** Whether an objective this far above the best so far ends the fit. */
  default boolean diverged(double objective, double best) {
    return false;
  }

  /** Whether rounding errors leave nothing to gain. */
  default boolean stalled() {
    return false;
  }

  default Optional<Estimate> estimate() {
    return Optional.empty();
  }
}
