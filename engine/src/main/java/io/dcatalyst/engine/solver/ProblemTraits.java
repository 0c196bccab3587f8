package io.dcatalyst.engine.solver;

/**
 * What a method needs to know of a problem to say whether it can solve it.
 *
 * @param smooth there is no r(x)
 * @param stronglyConvex l2 is above 0 and there is no intercept
 * @param oneOutput regression or two classes; assumed until the data has been seen
 */
public record ProblemTraits(boolean smooth, boolean stronglyConvex, boolean oneOutput) {}
