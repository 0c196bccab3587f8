package io.dcatalyst.common.problem;

/**
 * How far a run still is from its end, for {@link Loss#flooredCurvature}.
 *
 * @param share 1 at the start, and near 0 at the end
 * @param decrease about how much the next step will lower the objective
 */
public record CurvatureFloor(double share, double decrease) {}
