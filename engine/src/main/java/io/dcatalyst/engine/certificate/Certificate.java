package io.dcatalyst.engine.certificate;

/**
 * What the stopping test found at one point; the same on all agents.
 *
 * @param gap the certified bound on (u − u*)/u
 */
public record Certificate(double[] w, double objective, double gap, Degeneracy degeneracy) {
  public Certificate(double[] w, double objective, double gap) {
    this(w, objective, gap, Degeneracy.NONE);
  }

  public boolean passes(double tolerance) {
    return Double.isFinite(objective) && (gap <= tolerance || degeneracy.endsFit());
  }
}
