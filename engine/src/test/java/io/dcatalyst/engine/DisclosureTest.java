package io.dcatalyst.engine;

import static io.dcatalyst.engine.host.Disclosure.CLASS_COUNTS;
import static io.dcatalyst.engine.host.Disclosure.FEATURE_MOMENTS;
import static io.dcatalyst.engine.host.Disclosure.FOLD_SCORES;
import static io.dcatalyst.engine.host.Disclosure.GRADIENT;
import static io.dcatalyst.engine.host.Disclosure.HESSIAN;
import static io.dcatalyst.engine.host.Disclosure.SURVEY;
import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Host;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.MemoryCluster;
import io.dcatalyst.engine.host.Message;
import io.dcatalyst.engine.host.Network;
import io.dcatalyst.engine.host.Progress;
import io.dcatalyst.engine.testing.DenseData;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** A host hears of all that a job sends, before it leaves. */
class DisclosureTest {
  private static Set<Disclosure> disclosed(TrainingSpec spec) {
    double[][] rows = new double[40][];
    Arrays.setAll(rows, j -> new SplittableRandom(j).doubles(3, -1, 1).toArray());
    double[] labels = new double[rows.length];
    Arrays.setAll(labels, j -> j % 3 == 0 ? 1 : -1);
    List<Shard> shards = new DenseData(rows, labels).deal("shuffled", 3);
    return MemoryCluster.run(
            Topologies.create("ring", 3, "metropolis", 0),
            host -> {
              Listening listening = new Listening(host, EnumSet.noneOf(Disclosure.class));
              TrainingProgram.run(spec, shards.get(listening.id()), listening);
              return listening.heard();
            })
        .get(0);
  }

  @Test
  void aPlainFitDisclosesNoStatisticThatItDoesNotNeed() {
    assertThat(disclosed(TrainingSpec.DEFAULTS))
        .contains(SURVEY, GRADIENT, HESSIAN)
        .doesNotContain(CLASS_COUNTS, FOLD_SCORES);
  }

  @Test
  void optionsDiscloseWhatTheyAdd() {
    TrainingSpec spec =
        TrainingSpec.DEFAULTS
            .with(Options.CV, 2L)
            .with(Options.STANDARDIZE, true)
            .withText(Options.CLASS_WEIGHT, "balanced");
    assertThat(disclosed(spec)).contains(CLASS_COUNTS, FEATURE_MOMENTS, FOLD_SCORES);
  }

  private record Listening(Host host, Set<Disclosure> heard) implements Host, Network {
    @Override
    public void disclose(Disclosure what) {
      heard.add(what);
    }

    @Override
    public Message[] exchange(Message[] outgoing) {
      assertThat(heard).isNotEmpty();
      return host.network().exchange(outgoing);
    }

    @Override
    public Network network() {
      return this;
    }

    @Override
    public int id() {
      return host.network().id();
    }

    @Override
    public Topology topology() {
      return host.network().topology();
    }

    @Override
    public Memory memory() {
      return host.memory();
    }

    @Override
    public int threads() {
      return 1;
    }

    @Override
    public void safePoint() {}

    @Override
    public void report(Progress progress) {}
  }
}
