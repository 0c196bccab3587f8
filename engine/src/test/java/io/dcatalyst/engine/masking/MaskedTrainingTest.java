package io.dcatalyst.engine.masking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.data.RowBuffer;
import io.dcatalyst.common.data.RowSource;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.engine.catalog.Algorithms;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.solver.Algorithm;
import io.dcatalyst.engine.testing.DenseData;
import io.dcatalyst.engine.testing.DrawnProblem;
import io.dcatalyst.engine.testing.Runs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Masks change no answer, and leave no bit to the graph. */
class MaskedTrainingTest {
  private static TrainingSpec spec(String settings) {
    Map<String, String> text = new TreeMap<>();
    for (String setting : settings.split(" ", -1)) {
      text.put(
          setting.substring(0, setting.indexOf('=')), setting.substring(setting.indexOf('=') + 1));
    }
    return TrainingSpec.fromText(text);
  }

  private static Outcome train(TrainingSpec spec, List<Shard> shards, String graph) {
    List<Outcome> outcomes =
        Runs.train(spec, shards, Topologies.create(graph, shards.size(), "metropolis", 0));
    assertThat(outcomes)
        .allSatisfy(other -> assertThat(other.weights()).isEqualTo(outcomes.get(0).weights()));
    return outcomes.get(0);
  }

  private static void compare(TrainingSpec spec, List<Shard> shards) {
    Outcome plain = train(spec, shards, "complete");
    Outcome onPath = train(spec.with(Options.MASKED, true), shards, "path");
    Outcome onComplete = train(spec.with(Options.MASKED, true), shards, "complete");
    assertThat(onPath.status()).isEqualTo(Outcome.Status.CONVERGED);
    assertThat(onPath.weights()).isEqualTo(onComplete.weights());
    assertThat(onPath.parameters()).isEqualTo(plain.parameters());
    assertThat(onPath.objective()).isCloseTo(plain.objective(), withinPercentage(2e-4));
    assertThat(onPath.notes()).contains(KeyExchange.UNCHECKED);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "two-classes | l2=0.01",
        "unscaled | l1=0.01 intercept=true standardize=true class-weight=balanced",
        "two-classes | l2=0 intercept=true",
        "six-classes | l1=0.003 lower-bound=-0.3 upper-bound=0.7",
        "regression | loss=squared cv=3 l1=0.01,0.1,1 intercept=true"
      })
  void narrow(String data, String settings) {
    compare(spec(settings), DenseData.of(data).deal("shuffled", 5));
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(
      strings = {"l2=0.003", "l1=0.002 intercept=true", "cv=2 l2=0.01,0.1 standardize=true"})
  void wide(String settings) {
    compare(spec(settings), Runs.deal(wideRows(), "shuffled", 4));
  }

  /** Some 1500 ids among a million, most of them at one site only. */
  private static RowSource wideRows() {
    return sink -> {
      SplittableRandom random = new SplittableRandom(1);
      RowBuffer buffer = new RowBuffer(sink);
      for (int row = 0; row < 300; row++) {
        double score = random.nextGaussian();
        for (int id :
            Stream.generate(() -> (int) (5000 * Math.pow(random.nextDouble(), 3)))
                .limit(10)
                .distinct()
                .sorted()
                .toList()) {
          buffer.addEntry(200 * id + 1, 1);
          score += Math.sin(id);
        }
        buffer.endRow(Math.signum(score));
      }
      buffer.flush();
      return List.of();
    };
  }

  static Stream<String> methods() {
    return Algorithms.all().stream().map(Algorithm::name);
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("methods")
  void everyMethod(String name) {
    compare(spec("l2=0.1 algorithm=" + name), DenseData.of("two-classes").deal("shuffled", 4));
  }

  /** {@code -Dproblems=N} draws more. */
  @Tag("slow")
  @Test
  void drawnProblemsEndAsTheyDoUnmasked() {
    List<String> failures = new ArrayList<>();
    // Seed 3 alone would take longer than all the others.
    for (int seed = 4; seed < Integer.getInteger("problems", 40); seed++) {
      DrawnProblem problem = DrawnProblem.degenerate(seed);
      if (problem.indicators() > 0
          || problem.shards().stream().filter(shard -> shard.rows() > 0).count() < 3) {
        continue;
      }
      try {
        Outcome plain = Runs.train(problem.spec(), problem.shards(), problem.topology()).get(0);
        if (plain.status() == Outcome.Status.CONVERGED) {
          Outcome masked =
              Runs.train(
                      problem.spec().with(Options.MASKED, true),
                      problem.shards(),
                      problem.topology())
                  .get(0);
          assertThat(masked.status()).isEqualTo(plain.status());
          assertThat(Math.abs(masked.objective() - plain.objective()))
              .isLessThan(2e-6 * plain.objective() + 1e-15);
        }
      } catch (AssertionError | InputException e) {
        failures.add("\n" + seed + ", " + problem + ": " + e.getMessage());
      }
    }
    assertThat(failures).isEmpty();
  }

  private static List<Shard> scaled(double features, double labels) {
    DenseData data = DenseData.of("regression");
    Arrays.stream(data.rows()).forEach(row -> row[2] *= features);
    Arrays.setAll(data.labels(), row -> labels * data.labels()[row]);
    return data.deal("shuffled", 3);
  }

  @Test
  void numbersOutOfRangeAreAnError() {
    TrainingSpec spec = spec("loss=squared l2=0 masked=true");
    assertThatThrownBy(() -> train(spec, scaled(1e25, 1), "ring"))
        .hasMessageContaining("cannot sum numbers beyond");
    assertThatThrownBy(() -> train(spec, scaled(1e-25, 1), "ring"))
        .hasMessageContaining("would lose the digits");
    assertThatThrownBy(() -> train(spec, scaled(1, 1e-25), "ring"))
        .hasMessageContaining("would lose the digits");
    compare(spec.with(Options.MASKED, false), scaled(1e-8, 1e-8));
    compare(spec.with(Options.MASKED, false), scaled(1e18, 1));
  }

  @Test
  void needsThreeSitesWithRows() {
    List<Shard> shards = new ArrayList<>(DenseData.of("two-classes").deal("shuffled", 2));
    for (int agents = 2; agents <= 3; agents++) {
      assertThatThrownBy(() -> train(spec("masked=true"), shards, "path"))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("needs three sites");
      shards.add(Shard.builder().build());
    }
  }
}
