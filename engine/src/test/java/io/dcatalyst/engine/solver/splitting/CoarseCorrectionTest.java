package io.dcatalyst.engine.solver.splitting;

import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.engine.host.MemoryCluster;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.testing.Jobs;
import io.dcatalyst.engine.testing.Runs;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CoarseCorrectionTest {
  private static final int[] LEVELS = {2, 3, 4, 5, 7, 9, 12, 16, 20, 25, 30, 40};
  private static final int ROWS = 3000;
  private static final TrainingSpec SPEC = Jobs.spec("algorithm=splitting c=10");
  private static final List<Shard> SHARDS =
      IntStream.range(0, 3).mapToObj(CoarseCorrectionTest::oneHotFields).toList();

  /** Every field's levels add up to 1, so only l2 decides how the fields share a constant. */
  private static Shard oneHotFields(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] labels = new double[ROWS];
    int[] indices = new int[ROWS * LEVELS.length];
    for (int row = 0, at = 0; row < ROWS; row++) {
      double score = 3 * seed - 4;
      for (int field = 0, first = 0; field < LEVELS.length; first += LEVELS[field++]) {
        indices[at] = first + (int) Math.pow(LEVELS[field] + 1, random.nextDouble());
        score += 0.5 * Math.sin(indices[at++]);
      }
      labels[row] = random.nextDouble() * (1 + Math.exp(-score)) < 1 ? 1 : -1;
    }
    double[] ones = new double[indices.length];
    Arrays.fill(ones, 1);
    int[] starts = IntStream.rangeClosed(0, ROWS).map(row -> row * LEVELS.length).toArray();
    Shard.Builder shard = Shard.builder();
    shard.add(new RowBlock(labels, starts, indices, ones));
    return shard.build();
  }

  @Test
  void collinearFieldsOnSitesWithUnlikeLabelsTakeFewRounds() {
    Outcome outcome = Runs.train(SPEC, SHARDS, Jobs.ring(3)).get(0);

    assertThat(outcome.status()).isEqualTo(Outcome.Status.CONVERGED);
    assertThat(outcome.rounds()).as("without the correction, 90").isLessThan(65);
  }

  @Test
  void restartsChangeNoBit() {
    Outcome undisturbed = Runs.train(SPEC, SHARDS, Jobs.ring(3)).get(0);

    Outcome restarted =
        MemoryCluster.run(
                Jobs.ring(3),
                real ->
                    Jobs.restartingAtEverySafePoint(
                        real,
                        host -> TrainingProgram.run(SPEC, SHARDS.get(host.network().id()), host)))
            .get(0)
            .result();

    assertThat(restarted.weights()).isEqualTo(undisturbed.weights());
  }
}
