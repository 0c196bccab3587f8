package io.dcatalyst.common.regression;

import io.dcatalyst.common.shard.Shard;

/**
 * One site's complete rows, as numbers.
 *
 * @param shard the model matrix, with features from 1 and without the intercept
 * @param response the share of successes for the binomial, and 1 for an event for Cox
 * @param weights the user's, times the number of trials
 * @param trials empty unless the response is {@code cbind(successes, failures)}
 * @param times empty but for Cox
 * @param strata empty but for Cox; rows of one stratum have one number
 */
public record Observations(
    Shard shard,
    double[] response,
    double[] weights,
    double[] offsets,
    double[] trials,
    double[] times,
    int[] strata) {

  public int rows() {
    return response.length;
  }
}
