package io.dcatalyst.launcher.run;

/**
 * The launcher's wall-clock seconds. The first three follow one another.
 *
 * @param startup until all agents answer; the data is read meanwhile
 * @param load until all have their rows
 * @param solve until the launcher has the model
 * @param total those, and stopping the agents and scoring a test file
 */
public record Timings(double startup, double load, double solve, double total) {
  public static double seconds(long fromNanos, long toNanos) {
    return (double) (toNanos - fromNanos) / 1e9;
  }
}
