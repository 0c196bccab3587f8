package io.dcatalyst.launcher.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A made-up study, pooled and as four sites in four formats. The sites differ in the order and case
 * of their columns and in their levels. The answers are scikit-learn 1.2's, on one-hot columns.
 */
public final class Wards {
  public static final Path FOLDER = Path.of("src/test/resources/tables").toAbsolutePath();
  public static final Path POOLED = FOLDER.resolve("pooled.csv");
  public static final List<Path> SITES =
      Stream.of("a.csv", "b.tsv", "c.parquet", "d.xlsx").map(FOLDER::resolve).toList();

  public static final String OPTIONS = "--target outcome --categorical stage --tol 1e-12";
  public static final double OBJECTIVE = 0.49994651578201615;

  private Wards() {}

  public static void assertOptimal(Path out) {
    assertObjective(out, OBJECTIVE);
    Map<String, Double> estimates = estimates(out);
    assertThat(estimates).hasSize(10);
    assertThat(estimates.keySet()).containsSequence("stage=1", "stage=2", "stage=10");
    assertThat(estimates.keySet()).containsSequence("ward=Süd", "ward=east", "ward=north");
    assertThat(estimates.get("dose")).isCloseTo(-1.041271, within(1e-5));
    assertThat(estimates.get("stage=10")).isCloseTo(-0.602016, within(1e-5));
    assertThat(estimates.get("ward=north")).isCloseTo(-0.281773, within(1e-5));
  }

  public static void assertObjective(Path out, double optimum) {
    Map<String, Object> result = Cli.json(out.resolve("result.json"));
    assertThat(result).containsEntry("stopped_by", "certificate");
    assertThat(((Number) result.get("objective")).doubleValue())
        .isBetween(optimum * (1 - 1e-11), optimum * (1 + 1e-6));
  }

  /** From {@code coefficients.csv}, whose terms must hold no comma. */
  public static Map<String, Double> estimates(Path out) {
    List<String> lines = Cli.read(out.resolve("coefficients.csv")).lines().toList();
    assertThat(lines.get(0)).startsWith("term,estimate");
    Map<String, Double> estimates = new LinkedHashMap<>();
    lines.stream()
        .skip(1)
        .map(line -> line.split(",", -1))
        .forEach(cells -> estimates.put(cells[0], Double.valueOf(cells[1])));
    return estimates;
  }
}
