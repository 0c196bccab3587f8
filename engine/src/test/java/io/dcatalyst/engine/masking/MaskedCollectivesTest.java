package io.dcatalyst.engine.masking;

import static io.dcatalyst.engine.host.Disclosure.CONSTANTS;
import static io.dcatalyst.engine.host.Disclosure.FEATURES;
import static io.dcatalyst.engine.host.Disclosure.GRADIENT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.shard.FeatureIds;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Host;
import io.dcatalyst.engine.host.MemoryCluster;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MaskedCollectivesTest {
  private static <T> List<T> run(String graph, int agents, Function<Collectives, T> program) {
    return MemoryCluster.run(
        Topologies.create(graph, agents, "metropolis", 0),
        plain -> {
          Host host = KeyExchange.mask(plain, TrainingSpec.DEFAULTS, true, plain.memory());
          return program.apply(Collectives.over(host.network(), host.memory()));
        });
  }

  /** Whole numbers, whose sums are exact in doubles too. */
  private static double[] terms(int agent, int length) {
    return new SplittableRandom(agent).ints(length).asDoubleStream().toArray();
  }

  @ParameterizedTest
  @CsvSource({"ring,3,0", "ring,6,5", "path,4,700", "path,5,700", "star,5,300", "complete,4,2000"})
  void sumsAreExact(String graph, int agents, int length) {
    double[] expected = new double[length];
    for (int agent = 0; agent < agents; agent++) {
      double[] terms = terms(agent, length);
      Arrays.setAll(expected, i -> expected[i] + terms[i]);
    }
    assertThat(
            run(
                graph,
                agents,
                collectives -> {
                  double[] vector = terms(collectives.id(), length);
                  collectives.sum(GRADIENT, vector);
                  return vector;
                }))
        .allSatisfy(total -> assertThat(total).isEqualTo(expected));
  }

  @Test
  void aMaximumIsRoundedUpByASixteenthAtMost() {
    SplittableRandom random = new SplittableRandom(3);
    double[][] values = new double[4][60];
    for (double[] own : values) {
      Arrays.setAll(
          own,
          i -> i == 0 ? 0 : i == 1 ? -1 : Math.scalb(random.nextDouble(-1, i % 2), 30 * (i - 30)));
    }
    double[] found =
        run("ring", 4, collectives -> collectives.maxima(CONSTANTS, values[collectives.id()]))
            .get(2);
    for (int i = 0; i < found.length; i++) {
      int field = i;
      double largest = Arrays.stream(values).mapToDouble(own -> own[field]).max().orElseThrow();
      assertThat(found[i]).isBetween(largest, largest + Math.abs(largest) / 16);
    }
    assertThat(found).startsWith(0, -1);
  }

  @ParameterizedTest
  @CsvSource({"0,0", "1,1", "20,50", "9000,100000", "500,2147483647"})
  void findsTheUnionOfIds(int each, int highest) {
    List<FeatureIds> own =
        IntStream.range(0, 3)
            .mapToObj(
                agent ->
                    FeatureIds.of(
                        new SplittableRandom(agent)
                            .ints((long) agent * each, 0, Math.max(1, highest))
                            .map(id -> highest - id)
                            .sorted()
                            .distinct()
                            .toArray()))
            .toList();
    assertThat(
            run(
                "path",
                3,
                collectives -> collectives.union(FEATURES, own.get(collectives.id()), highest)))
        .containsOnly(own.stream().reduce(FeatureIds::union).orElseThrow());
  }

  @Test
  void agentsThatMaskInAnotherOrderGetAnErrorAndNoTotal() {
    assertThatThrownBy(
            () ->
                run(
                    "ring",
                    3,
                    collectives -> {
                      if (collectives.id() == 0) {
                        var unused = collectives.summing(GRADIENT, new double[1]);
                      }
                      collectives.sum(GRADIENT, new double[1]);
                      return 0;
                    }))
        .hasMessageContaining("masks do not cancel");
  }

  /** The page says "clear" of just those that the collectives will show site by site. */
  @Test
  void theDocsListWhatLeavesASite() throws Exception {
    List<String> documented =
        Files.readAllLines(Path.of("../docs/privacy.md")).stream()
            .dropWhile(line -> !line.equals("## What leaves a site"))
            .dropWhile(line -> !line.startsWith("| `"))
            .takeWhile(line -> line.startsWith("|"))
            .map(
                line -> line.replaceAll("^\\| `(\\w+)` \\|.*\\| (clear|masked)[^|]* \\|$", "$1 $2"))
            .toList();
    List<String> declared =
        Arrays.stream(Disclosure.values())
            .map(
                what ->
                    what.name().toLowerCase(Locale.ROOT)
                        + (canBeShown(what) ? " clear" : " masked"))
            .toList();
    assertThat(documented).isEqualTo(declared);
  }

  private static boolean canBeShown(Disclosure what) {
    try {
      return run("ring", 3, collectives -> collectives.gather(what, 7).records()[1][0]).get(0) == 7;
    } catch (IllegalArgumentException refused) {
      return false;
    }
  }
}
