package io.dcatalyst.engine.catalog;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dcatalyst.common.io.Json;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Against an independent implementation in matrix form. */
@Tag("slow")
class ReferenceIteratesTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6})
  void everyAgentHasTheReferenceIterate(int index) throws IOException {
    Map<?, ?> run = (Map<?, ?>) list(reference().get("runs")).get(index);
    String algorithm = String.valueOf(run.get("algorithm"));
    String overrides =
        Stream.of("delta", "L", "beta", "step", "inner_iterations", "gossip_rounds")
            .filter(name -> run.get(name) instanceof Number)
            .map(name -> name + "=" + run.get(name))
            .collect(joining(","));
    TrainingSpec spec =
        SmallCluster.spec(
            algorithm, "l2", number(run.get("l2")), "l1", number(run.get("l1")), "set", overrides);
    int iterations = (int) number(run.get("outer_iterations"));

    List<double[]> iterates =
        sites()
            .drive(spec, context -> SmallCluster.advance(SmallCluster.solver(context), iterations));

    double tolerance = algorithm.endsWith("sonata-f") ? 1e-7 : 1e-12;
    assertThat(iterates).hasSameSizeAs(list(run.get("x")));
    for (int agent = 0; agent < iterates.size(); agent++) {
      double[] expected =
          list(list(run.get("x")).get(agent)).stream()
              .mapToDouble(ReferenceIteratesTest::number)
              .toArray();
      assertThat(iterates.get(agent)).as(algorithm).containsExactly(expected, within(tolerance));
    }
  }

  @Test
  void theAgentsFindTheReferenceConstants() throws IOException {
    Map<?, ?> expected = (Map<?, ?>) requireNonNull(reference().get("constants_at_l2_0_01"));

    Map<String, Double> found =
        sites().train(SmallCluster.spec("dcatalyst-sonata-f", "l2", 0.01)).constants();

    assertThat(expected).hasSize(4);
    expected.forEach(
        (name, value) ->
            assertThat(found.get(name.toString()))
                .as(name.toString())
                .isCloseTo(number(value), withinPercentage(1e-7)));
  }

  private static SmallCluster sites() {
    return SmallCluster.of("heart_scale", "ring", 5);
  }

  private static Map<String, @Nullable Object> reference() throws IOException {
    return Json.read("iterates.json", Files.readString(Shared.file("reference/iterates.json")));
  }

  private static List<?> list(@Nullable Object value) {
    return (List<?>) requireNonNull(value);
  }

  private static double number(@Nullable Object value) {
    return ((Number) requireNonNull(value)).doubleValue();
  }
}
