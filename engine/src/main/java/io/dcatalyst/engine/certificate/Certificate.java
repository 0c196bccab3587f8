package io.dcatalyst.engine.certificate;

/**
 * What the stopping test found at one point; the same on all agents.
 *
 * @param gap the certified bound on (u − u*)/u; with no certificate, the gradient's relative norm
 */
public record Certificate(double[] w, double objective, double gap) {}
