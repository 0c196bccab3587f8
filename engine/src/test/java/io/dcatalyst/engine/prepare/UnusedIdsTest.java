package io.dcatalyst.engine.prepare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dcatalyst.common.data.RowBuffer;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.model.Model;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.shard.FeatureIds;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.IdUnion;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.MemoryCluster;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.testing.Jobs;
import io.dcatalyst.engine.testing.Runs;
import io.dcatalyst.spi.PenaltyPlugin;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Data with gaps between its ids, against the same data with zeros written into the gaps. */
public class UnusedIdsTest {
  private static final int FEATURES = 6;

  /** A lasso that weighs each feature by its position. */
  public static final class ByPosition implements PenaltyPlugin {
    @Override
    public String name() {
      return "by-position";
    }

    @Override
    public double value(double[] w, int outputs) {
      return IntStream.range(0, w.length).mapToDouble(i -> i * Math.abs(w[i])).sum();
    }

    @Override
    public void prox(double[] w, int outputs, double step) {
      Arrays.setAll(w, i -> w[i] - Math.max(-step * i, Math.min(step * i, w[i])));
    }
  }

  /** Pulls every weight towards 1, so those of unused ids too. */
  public static final class Prior implements PenaltyPlugin {
    @Override
    public String name() {
      return "prior";
    }

    @Override
    public double value(double[] w, int outputs) {
      return Arrays.stream(w).map(weight -> (weight - 1) * (weight - 1) / 2).sum();
    }

    @Override
    public void prox(double[] w, int outputs, double step) {
      Arrays.setAll(w, i -> (w[i] + step) / (1 + step));
    }
  }

  /** Feature f has the id f·stride. With {@code filled}, the first row lists the other ids too. */
  private static List<Shard> data(int stride, int classes, boolean filled) {
    return Runs.deal(
        sink -> {
          Random random = new Random(1);
          RowBuffer rows = new RowBuffer(sink);
          for (int row = 0; row < 90; row++) {
            int label = row % classes;
            for (int f = 1; f <= FEATURES; f++) {
              for (int gap = stride - 1; filled && row == 0 && gap > 0; gap--) {
                rows.addEntry(f * stride - gap, 0);
              }
              // The last feature is so rare that some agent lacks it.
              if (f == FEATURES ? row == 0 : random.nextInt(3) > 0) {
                rows.addEntry(f * stride, f * (random.nextGaussian() + (f + label) % 3 - 1));
              }
            }
            rows.endRow(label);
          }
          rows.flush();
          return List.of();
        },
        "shuffled",
        3);
  }

  @ParameterizedTest
  @CsvSource({
    "2, l2=0.01",
    "3, l1=0.01 intercept=true",
    "3, l2=0.1 l1=0.01 lower-bound=0.05 standardize=true intercept=true",
    "2, l2=0.1 upper-bound=-0.1",
    "2, l2=0.01 penalty=by-position=0.003 intercept=true",
    "3, l2=0.01 penalty=prior=0.02",
    "2, 'l2=0.1,0.01 cv=3 standardize=true'",
    "3, 'group-lasso=0.01 groups=1-11,12-13,14-40'"
  })
  void leavingThemOutChangesNoAnswer(int classes, String options) {
    Outcome whole = Jobs.train(Jobs.spec("tol=1e-10 " + options), data(5, classes, true));
    Outcome ours = Jobs.train(Jobs.spec("tol=1e-10 " + options), data(5, classes, false));
    assertThat(ours.objective()).isCloseTo(whole.objective(), withinPercentage(1e-7));
    assertThat(ours.weights()).containsExactly(whole.weights(), within(1e-3));
    assertThat(ours.trace().get(ours.trace().size() - 1).objective()).isEqualTo(ours.objective());
  }

  @ParameterizedTest
  @CsvSource({"2, l2=0.01", "3, l2=0.1 lower-bound=0.05 standardize=true", "2, l1=auto cv=3"})
  void theyCostNoRoundAndFewBytes(int classes, String options) {
    Outcome plain = Jobs.train(Jobs.spec(options), data(1, classes, false));
    Outcome hashed = Jobs.train(Jobs.spec(options), data(30_000_000, classes, false));
    assertThat(hashed.features()).isEqualTo(180_000_000);
    assertThat(hashed.sparseWeights().values())
        .containsExactly(plain.sparseWeights().values(), within(1e-9));
    assertThat(hashed.rounds()).isEqualTo(plain.rounds());
    assertThat(hashed.bytesSent()).isLessThan(plain.bytesSent() + 200);
  }

  @Test
  void aWideModelIsAStart() {
    List<Shard> shards = data(30_000_000, 2, false);
    Outcome cold = Jobs.train(Jobs.spec("l2=1e-3"), shards);
    Model model = Model.trained("logistic", true, cold.labels(), cold.sparseWeights(), 1);
    Outcome warm = Jobs.train(Jobs.spec("l2=1e-3").with(Options.INIT, model), shards);
    assertThat(warm.rounds()).isLessThan(cold.rounds() * 2 / 3);
  }

  @ParameterizedTest
  @CsvSource({"path, 7", "ring, 6", "star, 5", "complete, 4", "path, 1"})
  void allAgentsFindTheSameUnionOrAllGiveUp(String shape, int agents) {
    List<FeatureIds> own =
        IntStream.range(0, agents)
            .mapToObj(id -> new Random(id).ints(id == 1 ? 0 : 30, 0, 150).distinct().sorted())
            .map(ids -> FeatureIds.of(ids.toArray()))
            .toList();
    FeatureIds all = own.stream().reduce(FeatureIds::union).orElseThrow();
    for (int most : new int[] {0, all.size() - 1, all.size()}) {
      List<Optional<FeatureIds>> found =
          MemoryCluster.run(
              Topologies.create(shape, agents, "metropolis", 0),
              host -> {
                Collectives collectives = Collectives.over(host.network(), host.memory());
                IdUnion union =
                    collectives.uniting(Disclosure.FEATURES, own.get(collectives.id()), most);
                collectives.run(union);
                return union.ids();
              });
      assertThat(found).containsOnly(most < all.size() ? Optional.empty() : Optional.of(all));
    }
  }
}
