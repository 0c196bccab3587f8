package io.dcatalyst.launcher.experiment;

/** A run ends at the first measurement that reaches the error, or has used the rounds or passes. */
record Budget(double error, long rounds, double passes) {
  boolean ends(Curve.Point point) {
    return point.error() <= error || point.rounds() >= rounds || point.passes() >= passes;
  }
}
