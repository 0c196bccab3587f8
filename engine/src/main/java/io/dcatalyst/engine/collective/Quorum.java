package io.dcatalyst.engine.collective;

import io.dcatalyst.common.InputException;
import io.dcatalyst.engine.policy.Policy;
import java.util.Arrays;

/** Whether enough sites have rows for a total to hide each of them. */
public final class Quorum {
  /** Of two, each could subtract its own term from the total. */
  private static final int FOR_MASKS = 3;

  private Quorum() {}

  public static void require(long[] rowsByAgent, Collectives collectives) {
    require(
        Arrays.stream(rowsByAgent).filter(rows -> rows > 0).count(),
        collectives.masked(),
        collectives.policy());
  }

  public static void require(long sitesWithRows, boolean masked, Policy policy) {
    policy.requireSites(sitesWithRows);
    if (masked && sitesWithRows < FOR_MASKS) {
      throw new InputException(
          "--masked needs three sites that have rows to use, and this job has "
              + sitesWithRows
              + "; with fewer, a total would give a site's own numbers away");
    }
  }
}
