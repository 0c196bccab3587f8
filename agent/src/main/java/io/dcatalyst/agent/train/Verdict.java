package io.dcatalyst.agent.train;

/**
 * What the stopping test found at one point; the same on all agents.
 *
 * @param gap the certified bound on (u − u*)/u; with no certificate, the gradient's relative norm
 */
public record Verdict(double[] w, double objective, double gap) {}
