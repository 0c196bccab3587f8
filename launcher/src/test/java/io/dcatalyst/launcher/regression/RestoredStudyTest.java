package io.dcatalyst.launcher.regression;

import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.frame.DataFrame;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.MemoryCluster;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.testing.SavingHost;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A study's whole state is in its memory, so it recovers as any job does. */
class RestoredStudyTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 3, 6})
  void endsWithTheSameBitsFromEverySafePoint(int seed, @TempDir Path folder) throws IOException {
    DrawnStudy study = new DrawnStudy(seed);
    List<Path> files = study.write(folder);
    // The year's square is replaced by its residual, which is state too.
    TrainingSpec spec = study.spec(" + year + I(year^2)");
    MemoryCluster.run(
        Topologies.create("path", files.size(), "metropolis", 0),
        host -> {
          DataFrame frame = InMemoryStudy.read(spec, files.get(host.network().id()));
          SavingHost whole = new SavingHost(host, new Memory(), new ArrayList<>());
          Outcome expected = TrainingProgram.run(spec, frame, whole);
          assertThat(whole.saved()).hasSizeGreaterThan(4);
          for (Map<String, double[]> saved : whole.saved()) {
            assertThat(
                    TrainingProgram.run(
                        spec, frame, new SavingHost(host, new Memory(saved), new ArrayList<>())))
                .usingRecursiveComparison()
                .withComparatorForType(Double::compare, Double.class)
                .ignoringFields("trace")
                .isEqualTo(expected);
          }
          return true;
        });
  }
}
