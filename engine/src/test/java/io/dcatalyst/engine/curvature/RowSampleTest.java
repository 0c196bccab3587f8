package io.dcatalyst.engine.curvature;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.kernel.Workers;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.L1Box;
import io.dcatalyst.common.problem.LogisticLoss;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.problem.SeparateLosses;
import io.dcatalyst.common.shard.Design;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.common.shard.WeightLayout;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RowSampleTest {
  private static final int ROWS = 60_000;
  private static final int COMMON = 450;
  private static final int RARE = 20;

  private final SplittableRandom random = new SplittableRandom(1);

  /** Each row has one feature. Those of the first rows are theirs alone. */
  private Problem problem(int[] ids) {
    double[] ones = new double[ROWS];
    Arrays.fill(ones, 1);
    Shard.Builder shard = Shard.builder();
    shard.add(new RowBlock(ones, IntStream.rangeClosed(0, ROWS).toArray(), ids.clone(), ones));
    Design design =
        new Design(shard.build(), 1, new WeightLayout(COMMON + RARE, 1, false), null, Workers.NONE);
    DataTerm data =
        new DataTerm(
            design, new SeparateLosses(new LogisticLoss(), 1), ones, ones, 1.0 / ROWS, count -> {});
    return new Problem(data, 1e-3 / ROWS, L1Box.lasso(0, 0));
  }

  @Test
  void fewRowsStandForAllAndRareFeaturesKeepTheirs() {
    int[] ids =
        IntStream.range(0, ROWS)
            .map(j -> 1 + (j < RARE ? COMMON + j : random.nextInt(COMMON)))
            .toArray();
    double[] curvatures = random.doubles(ROWS, 0.05 / ROWS, 0.25 / ROWS).toArray();
    RowSample sample = RowSample.rough(problem(ids), 1);

    IntToDoubleFunction weights = sample.weights(curvatures, 0, 1);
    double[] drawn = IntStream.range(0, ROWS).mapToDouble(weights).toArray();

    assertThat(Arrays.stream(drawn).filter(weight -> weight > 0).count()).isLessThan(ROWS / 8);
    assertThat(Arrays.stream(drawn).sum())
        .isCloseTo(Arrays.stream(curvatures).sum(), withinPercentage(5));
    assertThat(drawn).startsWith(Arrays.copyOf(curvatures, RARE));
    assertThat(
            IntStream.range(0, ROWS).mapToDouble(sample.fine().weights(curvatures, 0, 1)).toArray())
        .isEqualTo(curvatures);
  }
}
