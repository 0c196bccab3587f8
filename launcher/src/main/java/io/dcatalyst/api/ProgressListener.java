package io.dcatalyst.api;

/** Follows a run. Calls come one at a time; a slow one holds up the result, but not the agents. */
@FunctionalInterface
public interface ProgressListener {
  /**
   * Hears the latest state, a few times a second at most, and once at the end.
   *
   * @param rounds the network rounds so far
   * @param objective the latest value known, or NaN
   * @param gap the latest relative bound on the objective's error, an estimate of it, or NaN
   */
  void progress(long rounds, double objective, double gap);

  /**
   * Hears of a fault, or of the recovery from one.
   *
   * @param sentence for a log
   */
  default void event(String sentence) {}
}
