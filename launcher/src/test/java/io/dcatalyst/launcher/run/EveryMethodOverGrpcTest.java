package io.dcatalyst.launcher.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.options.OptionValues;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.StrengthList;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.testing.TestData;
import io.dcatalyst.engine.catalog.PublishedMethods;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.solver.Algorithm;
import io.dcatalyst.launcher.run.local.LocalProcesses;
import io.dcatalyst.launcher.run.local.LocalThreads;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class EveryMethodOverGrpcTest {
  private static final int AGENTS = 3;

  private Services services;

  @BeforeAll
  void startAgents(@TempDir Path folder) {
    services = new Services(folder, AGENTS).startAll();
  }

  @AfterAll
  void stopAgents() {
    services.close();
  }

  static Stream<String> methods() {
    return PublishedMethods.all().stream().map(Algorithm::name);
  }

  @ParameterizedTest
  @MethodSource("methods")
  void reachesTheSameCertifiedBitsAsInMemory(String method, @TempDir Path out) {
    TrainRequest request =
        TrainRequest.of(
                TrainingData.of(TestData.file("two-classes")),
                LocalProcesses.placement(OptionValues.NONE),
                out)
            .withSpec(
                TrainingSpec.DEFAULTS
                    .with(Options.ALGORITHM, method)
                    .with(Options.L2, StrengthList.of(0.05)))
            .with(LaunchOptions.AGENTS, (long) AGENTS)
            .with(LaunchOptions.TOPOLOGY, "path");

    Outcome overGrpc = train(request.withPlacement(services));
    Outcome inMemory = train(request.withPlacement(LocalThreads.PLACEMENT));

    assertThat(overGrpc.status()).isEqualTo(Outcome.Status.CONVERGED);
    assertThat(overGrpc.weights()).isEqualTo(inMemory.weights());
    assertThat(overGrpc.constants()).isEqualTo(inMemory.constants());
    assertThat(overGrpc.rounds()).isEqualTo(inMemory.rounds());
    assertThat(overGrpc.bytesSent()).isEqualTo(inMemory.bytesSent());
  }

  private static Outcome train(TrainRequest request) {
    return new Training(request, TrainListener.NONE).run().outcome();
  }
}
