package io.dcatalyst.common.formula;

/** How a row's score gives the mean of its response. */
public enum Link {
  IDENTITY,
  LOGIT,
  LOG;

  public double mean(double score) {
    return switch (this) {
      case IDENTITY -> score;
      case LOGIT -> 1 / (1 + Math.exp(-score));
      case LOG -> Math.exp(score);
    };
  }

  public double score(double mean) {
    return switch (this) {
      case IDENTITY -> mean;
      case LOGIT -> Math.log(mean / (1 - mean));
      case LOG -> Math.log(mean);
    };
  }
}
