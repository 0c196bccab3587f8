package io.dcatalyst.engine.host;

/** What an exchange tells other agents about this one's rows. Rows themselves are never sent. */
public enum Disclosure {
  /**
   * A table's name, its columns' names and kinds, and how many texts each has and how many differ.
   */
  COLUMNS,
  /** The levels that the rows in use have, and how many rows are used and lack each column. */
  LEVELS,
  /**
   * The numbers of rows and entries, the range of indices, the labels of classes, and whether any
   * value is huge.
   */
  SURVEY,
  /** Which features occur in its rows. */
  FEATURES,
  /** How many rows each class has. */
  CLASS_COUNTS,
  /** How many rows fall into each of some hundred buckets, by a hash of their group. */
  GROUP_COUNTS,
  /** Sums of each feature's values, sizes or squares. */
  FEATURE_MOMENTS,
  /** Bounds on the curvature, such as L and μ. */
  CONSTANTS,
  /** A model, or a step of one. */
  MODEL,
  /** A method's own vectors, which mix its models with its gradients. */
  ITERATES,
  /** The gradient of the loss. */
  GRADIENT,
  /** Entries of the Hessian, or its product with a vector. */
  HESSIAN,
  /** Single numbers on a model or a step: the loss, its slope, a gap. */
  OBJECTIVE,
  /** The loss and the errors on held-out rows. */
  FOLD_SCORES
}
