package io.dcatalyst.common.shard;

/**
 * How a model is laid out as one vector: a column of the data after another, each with a weight per
 * output. The intercept is the last column.
 */
public record WeightLayout(int features, int outputs, boolean intercept) {
  public int columns() {
    return intercept ? features + 1 : features;
  }

  public int dimension() {
    return columns() * outputs;
  }

  /** The length of the leading part that penalties apply to: all but the intercept. */
  public int penalized() {
    return features * outputs;
  }
}
