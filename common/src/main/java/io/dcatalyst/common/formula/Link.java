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

  /** +1 or −1 if the score that fits this response best is infinite, and else 0. */
  public int unboundedSide(double response) {
    if (this == IDENTITY) {
      return 0;
    }
    return response == 0 ? -1 : this == LOGIT && response == 1 ? 1 : 0;
  }
}
