package io.dcatalyst.engine.curvature;

import io.dcatalyst.common.problem.MultinomialLoss;
import io.dcatalyst.common.problem.RowLoss;
import io.dcatalyst.common.shard.WeightLayout;

/**
 * How much of a Hessian is worth sending.
 *
 * @param widestBlock the most columns that each output's block may have
 * @param narrow whether blocks of all columns are cheap
 * @param oneBlock whether all outputs can share one block; otherwise each has its own
 */
public record HessianShape(int widestBlock, boolean narrow, boolean oneBlock) {
  private static final int NARROW = 1024;

  /** The most numbers in all blocks together: 32 MB. */
  private static final int MOST_NUMBERS = 4_000_000;

  private static final int WIDEST_BLOCK = 2048;

  /** Whether blocks of all columns leave nothing of the Hessian out. */
  public boolean isExactFor(RowLoss loss) {
    return oneBlock || !(loss instanceof MultinomialLoss);
  }

  public static HessianShape of(WeightLayout layout) {
    int widest = Math.min(WIDEST_BLOCK, (int) Math.sqrt(2.0 * MOST_NUMBERS / layout.outputs()));
    return new HessianShape(
        widest, layout.columns() <= Math.min(NARROW, widest), layout.dimension() <= NARROW);
  }
}
