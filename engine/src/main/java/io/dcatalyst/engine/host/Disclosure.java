package io.dcatalyst.engine.host;

/**
 * What an exchange tells other agents about this one's rows. Rows themselves are never sent. A test
 * holds the table in docs/privacy.md to this list.
 */
public enum Disclosure {
  /** The public key for this attempt's masks, its signature, and whether the site has rows. */
  KEYS(true),
  /** A table's name, and its columns' names and kinds. */
  COLUMNS(true),
  /** The levels that the rows in use have, and how many rows are used. */
  LEVELS(true),
  /** The number of rows, the highest index, and the labels of classes. */
  SURVEY(true),
  /** How many rows are dropped, and how many lack each column. */
  MISSING_COUNTS(false),
  /** Which features occur in its rows, how many entries those have, and whether any is huge. */
  FEATURES(false),
  /** How many rows each class has. */
  CLASS_COUNTS(false),
  /** How many rows fall into each of some hundred buckets, by a hash of their group. */
  GROUP_COUNTS(false),
  /** Sums of each feature's values, sizes or squares. */
  FEATURE_MOMENTS(false),
  /** Bounds on the curvature, such as L and μ. */
  CONSTANTS(false),
  /** A model, or a step of one. */
  MODEL(false),
  /** A method's own vectors, which mix its models with its gradients. */
  ITERATES(false),
  /** The gradient of the loss. */
  GRADIENT(false),
  /** Entries of the Hessian, or its product with a vector. */
  HESSIAN(false),
  /** Single numbers on a model or a step: the loss, its slope, a gap. */
  OBJECTIVE(false),
  /** The loss and the errors on held-out rows. */
  FOLD_SCORES(false);

  private final boolean clear;

  Disclosure(boolean clear) {
    this.clear = clear;
  }

  /** Whether a masked job may show it site by site. All else travels only in masked sums. */
  public boolean clear() {
    return clear;
  }
}
