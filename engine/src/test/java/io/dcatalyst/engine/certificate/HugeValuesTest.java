package io.dcatalyst.engine.certificate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dcatalyst.common.data.RowBuffer;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.testing.Jobs;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A timestamp beside a thousand one-hot columns, under a penalty. */
class HugeValuesTest {
  private static final int SHOPS = 1200;

  private static List<Shard> shops(String loss, double epoch, double span) {
    SplittableRandom random = new SplittableRandom(8);
    double[] effects = random.doubles(SHOPS, -2, 2).toArray();
    Shard.Builder[] shards = {Shard.builder(), Shard.builder()};
    for (Shard.Builder shard : shards) {
      RowBuffer buffer = new RowBuffer(shard::add);
      for (int shop = 0; shop < SHOPS; shop++) {
        double when = random.nextInt(1024) / 1024.0;
        double score = 4 * (when - 0.5) + effects[shop] + random.nextGaussian();
        buffer.addEntry(1, epoch + span * when);
        buffer.addEntry(2 + shop, 1);
        buffer.endRow(loss.equals("squared") ? 50 + score : Math.signum(score));
      }
      buffer.flush();
    }
    return List.of(shards[0].build(), shards[1].build());
  }

  /** The intercept takes the epoch, and either span leaves the weight too small to be penalized. */
  @ParameterizedTest
  @ValueSource(strings = {"squared", "logistic"})
  @Tag("slow")
  void secondsSince1970GiveTheOptimumOfSmallNumbers(String loss) {
    String options = "intercept=true loss=" + loss;
    double optimum = Jobs.train(Jobs.spec(options), shops(loss, -512, 1024)).objective();

    Outcome outcome = Jobs.train(Jobs.spec(options), shops(loss, 1.7e9, 0x1p25));

    assertThat(outcome.gap()).isLessThanOrEqualTo(1e-6);
    assertThat(outcome.objective()).isCloseTo(optimum, withinPercentage(2e-4));
    assertThat(outcome.rounds()).isLessThan(400);
  }
}
