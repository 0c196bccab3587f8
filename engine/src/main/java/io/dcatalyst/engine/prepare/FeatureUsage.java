package io.dcatalyst.engine.prepare;

import io.dcatalyst.common.shard.FeatureIds;
import io.dcatalyst.engine.host.Memory;
import java.util.Arrays;
import java.util.Optional;

/**
 * What the survey tells of the ids in use.
 *
 * @param byAgent how many each agent has, or under masks all together; empty in a job that began
 *     before surveys asked
 * @param all those of all agents together, if they are few or there are masks
 * @param hugeValues whether some entry is as large as a timestamp or a missing-value code
 */
public record FeatureUsage(int[] byAgent, Optional<FeatureIds> all, boolean hugeValues) {
  public static final FeatureUsage UNKNOWN = new FeatureUsage(new int[0], Optional.empty(), false);

  /** Up to so many ids are found in the survey's own rounds. */
  static final int FEW = 8192;

  static final double HUGE = 1e7;

  private static final int NARROW = 1024;
  private static final double SPARSE = 0.25;

  static void keep(double[] byAgent, Optional<FeatureIds> all, Memory memory) {
    memory.once("features-by-agent", () -> byAgent);
    all.ifPresent(ids -> memory.once("few-features", ids::packed));
  }

  static void keepHugeValues(Memory memory) {
    memory.once("huge-values", () -> new double[] {1});
  }

  static FeatureUsage kept(Memory memory) {
    double[] byAgent = memory.find("features-by-agent").orElse(new double[0]);
    return new FeatureUsage(
        Arrays.stream(byAgent).mapToInt(count -> (int) count).toArray(),
        memory.find("few-features").map(FeatureIds::unpack),
        memory.find("huge-values").isPresent());
  }

  public boolean known() {
    return byAgent.length > 0;
  }

  /** Whether there are too many features to share a Hessian, and a row has few of them. */
  public boolean wideAndSparse(long rows, long entries) {
    int atLeast = all.map(FeatureIds::size).orElse(Math.max(FEW + 1, most()));
    return known() && atLeast > NARROW && (double) entries <= SPARSE * atLeast * (double) rows;
  }

  /** The most that one agent has. */
  public int most() {
    return Arrays.stream(byAgent).max().orElse(0);
  }
}
