package io.dcatalyst.launcher.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.StrengthList;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.engine.host.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * {@code train --loss poisson} and {@code regress} share a loss, but neither solver nor
 * certificate, so each checks the other. {@code -Dstudies=N} draws more.
 */
class PoissonTrainingTest {
  private static final TrainingSpec POISSON =
      TrainingSpec.DEFAULTS.with(Options.LOSS, "poisson").with(Options.TARGET, "y");

  @TempDir Path folder;

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("studies", 10));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void reachesTheOptimumFromAColdStart(int seed) throws IOException {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    double level = List.of(0.2, 5.0, 3e3, 4e6).get(random.nextInt(4));
    double exposure = List.of(1.0, 1.0, 2e6).get(random.nextInt(3));
    boolean intercept = random.nextInt(3) > 0;
    double l1 = random.nextInt(3) == 0 ? 0.01 * level : 0;
    double l2 = random.nextBoolean() ? 0.01 : 0;
    List<Path> files = new ArrayList<>();
    for (int site = 1 + random.nextInt(6); site > 0; site--) {
      List<String> lines = new ArrayList<>(List.of("y,x,age,income,flag,o"));
      for (int row = 0; row < 100; row++) {
        double x = random.nextGaussian() + 0.2 * site;
        int age = 20 + random.nextInt(60);
        int flag = random.nextInt(2);
        double share = 0.2 + random.nextDouble();
        double mean = level * share * Math.exp(x + 0.02 * (age - 50) - flag);
        double y = Math.floor(mean * -Math.log(random.nextDouble()) + random.nextDouble());
        lines.add(
            y
                + ","
                + x
                + ","
                + age
                + ","
                + random.nextInt(90_000)
                + ","
                + flag
                + ","
                + Math.log(exposure * share));
      }
      files.add(Files.write(folder.resolve(site + ".csv"), lines));
    }
    TrainingSpec both =
        TrainingSpec.DEFAULTS
            .with(Options.OFFSET, "o")
            .with(Options.L1, StrengthList.of(l1))
            .with(Options.L2, StrengthList.of(l2));
    String what =
        "counts "
            + level
            + ", exposure "
            + exposure
            + ", intercept "
            + intercept
            + ", l1 "
            + l1
            + ", l2 "
            + l2
            + ", sites "
            + files.size();

    Outcome trained =
        InMemoryStudy.run(
            both.with(Options.LOSS, "poisson")
                .with(Options.TARGET, "y")
                .with(Options.INTERCEPT, intercept)
                .with(Options.MAX_ROUNDS, 3000L),
            files,
            "ring");
    Outcome exact =
        InMemoryStudy.run(
            both.with(Options.FAMILY, "poisson")
                .with(Options.FORMULA, intercept ? "y ~ ." : "y ~ . - 1"),
            files,
            "ring");

    assertThat(List.of(trained.status(), exact.status()))
        .as(what)
        .containsOnly(Outcome.Status.CONVERGED);
    assertThat(trained.gap()).as(what).isLessThanOrEqualTo(1e-6);
    assertThat(1 - exact.objective() / trained.objective())
        .as(what)
        .isBetween(-1e-11, trained.gap() + 1e-11);
  }

  @Test
  void saysThatALevelWithOnlyZerosHasNoOptimum() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("zeros.csv"), "y,g\n0,a\n0,a\n" + "3,b\n1,b\n0,c\n5,c\n".repeat(5));
    Outcome outcome =
        InMemoryStudy.run(
            POISSON.with(Options.L2, StrengthList.of(0)), List.of(file, file), "path");
    assertThat(outcome.status()).isEqualTo(Outcome.Status.CONVERGED);
    assertThat(outcome.notes()).anyMatch(note -> note.contains("no optimum exists"));
  }

  @Test
  void refusesANegativeCountAndAMethodThatNeedsASmoothnessConstant() throws IOException {
    Path file = Files.writeString(folder.resolve("counts.csv"), "y,x\n1,2\n-1,3\n");
    assertThatThrownBy(() -> InMemoryStudy.run(POISSON, List.of(file), "path"))
        .hasMessageContaining("counts.csv, line 3");
    assertThatThrownBy(() -> TrainingProgram.check(POISSON.with(Options.ALGORITHM, "sonata-l")))
        .hasMessageContaining("use --algorithm auto");
  }
}
