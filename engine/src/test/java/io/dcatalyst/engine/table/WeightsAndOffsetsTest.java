package io.dcatalyst.engine.table;

import static io.dcatalyst.engine.table.TableRuns.spec;
import static io.dcatalyst.engine.table.TableRuns.train;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.engine.catalog.Algorithms;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.solver.Algorithm;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Row weights and offsets, against the objective as it is defined. */
class WeightsAndOffsetsTest {
  private static final double L2 = 0.1;
  private static final int SITES = 3;

  private record Row(double a, double b, double y, double weight, double offset, int group) {}

  /** With fewer than two classes, the target is a number. */
  private static List<Row> rows(int classes) {
    Random random = new Random(classes);
    List<Row> rows = new ArrayList<>();
    for (int j = 0; j < 48; j++) {
      double a = random.nextGaussian();
      double b = 1 + random.nextGaussian();
      double offset = 1 + random.nextGaussian();
      double y = a - b + offset + random.nextGaussian();
      double label = classes < 2 ? y : Math.min(classes - 1, y < 0 ? 0 : Math.ceil(y));
      rows.add(new Row(a, b, label, random.nextInt(4), offset, random.nextInt(7)));
    }
    return rows;
  }

  /** With the targets that a loss takes. */
  private static List<Row> rowsFor(String loss) {
    List<Row> rows = rows(loss.equals("logistic") || loss.equals("squared-hinge") ? 2 : 0);
    if (loss.equals("poisson")) {
      rows.replaceAll(
          r -> new Row(r.a, r.b, Math.floor(Math.exp(r.y / 2)), r.weight, r.offset, r.group));
    }
    return rows;
  }

  private static List<Map<String, ?>> sites(List<Row> rows) {
    List<Map<String, ?>> sites = new ArrayList<>();
    for (List<Row> part : Lists.partition(rows, (rows.size() + SITES - 1) / SITES)) {
      Function<ToDoubleFunction<Row>, double[]> column =
          field -> part.stream().mapToDouble(field).toArray();
      sites.add(
          ImmutableMap.of(
              "a",
              column.apply(Row::a),
              "b",
              column.apply(Row::b),
              "y",
              column.apply(Row::y),
              "w",
              column.apply(Row::weight),
              "o",
              column.apply(Row::offset),
              "g",
              column.apply(Row::group)));
    }
    return sites;
  }

  private static TrainingSpec weighted(Object... options) {
    return spec(options)
        .with(Options.ROW_WEIGHT, "w")
        .with(Options.OFFSET, "o")
        .with(Options.FEATURES, List.of("a", "b"));
  }

  private static double loss(String loss, double score, double y) {
    double margin = (2 * y - 1) * score;
    double error = Math.abs(score - y);
    return switch (loss) {
      case "logistic" -> Math.log1p(Math.exp(-margin));
      case "squared-hinge" -> Math.pow(Math.max(0, 1 - margin), 2);
      case "huber" -> error < 1 ? error * error / 2 : error - 0.5;
      case "poisson" -> Math.exp(score) - y - (y == 0 ? 0 : y * (score - Math.log(y)));
      default -> error * error / 2;
    };
  }

  private static double objective(List<Row> rows, String loss, double l2, double l1, double[] w) {
    double sum = 0;
    for (Row row : rows) {
      sum +=
          row.weight
              * loss(
                  loss,
                  w[0] * row.a + w[1] * row.b + (w.length > 2 ? w[2] : 0) + row.offset,
                  row.y);
    }
    return sum / rows.size()
        + l2 / 2 * (w[0] * w[0] + w[1] * w[1])
        + l1 * (Math.abs(w[0]) + Math.abs(w[1]));
  }

  /** By a compass search, which knows nothing but values. */
  private static double optimum(List<Row> rows, String loss, double l2, double l1, int dimension) {
    double[] w = new double[dimension];
    double best = objective(rows, loss, l2, l1, w);
    for (double step = 1; step > 1e-9; ) {
      double before = best;
      for (int move = 0; move < 2 * dimension; move++) {
        double[] tried = w.clone();
        tried[move / 2] += move % 2 == 0 ? step : -step;
        double value = objective(rows, loss, l2, l1, tried);
        if (value < best) {
          best = value;
          w = tried;
        }
      }
      step /= best < before ? 1 : 2;
    }
    return best;
  }

  private static void assertOptimal(String method, String loss, double l1, boolean intercept) {
    List<Row> rows = rowsFor(loss);
    Outcome outcome =
        train(
            weighted("algorithm", method, "loss", loss, "l2", L2, "l1", l1, "intercept", intercept),
            sites(rows));
    double reached = objective(rows, loss, L2, l1, outcome.weights());
    assertThat(outcome.status()).isEqualTo(Outcome.Status.CONVERGED);
    assertThat(outcome.objective()).isCloseTo(reached, within(1e-12));
    assertThat(1 - optimum(rows, loss, L2, l1, outcome.weights().length) / reached)
        .isBetween(-1e-12, outcome.gap());
  }

  static Stream<String> methods() {
    return Algorithms.all().stream().map(Algorithm::name);
  }

  @ParameterizedTest
  @MethodSource("methods")
  void everyMethodReachesTheOptimum(String method) {
    assertOptimal(method, "logistic", 0, false);
  }

  @ParameterizedTest
  @ValueSource(strings = {"logistic", "squared", "squared-hinge", "huber"})
  void everyLossHasEveryCertificate(String loss) {
    for (String method : List.of("auto", "dcatalyst-sonata-l")) {
      assertOptimal(method, loss, 0, true);
      assertOptimal(method, loss, 0.05, false);
    }
  }

  /** Only auto takes a loss whose curvature has no bound. */
  @Test
  void poissonsLossHasEveryCertificate() {
    assertOptimal("auto", "poisson", 0, true);
    assertOptimal("auto", "poisson", 0, false);
    assertOptimal("auto", "poisson", 0.05, false);
    assertOptimal("auto", "poisson", 0.05, true);
  }

  @ParameterizedTest
  @ValueSource(strings = {"logistic", "squared", "huber", "poisson"})
  void theyAreCertifiedWithNoPenalty(String loss) {
    List<Row> rows = rowsFor(loss);
    Outcome outcome = train(weighted("loss", loss, "l2", 0, "intercept", true), sites(rows));
    double reached = objective(rows, loss, 0, 0, outcome.weights());
    assertThat(outcome.objective()).isCloseTo(reached, within(1e-12));
    assertThat(outcome.gap()).isLessThan(1e-6);
    assertThat(1 - optimum(rows, loss, 0, 0, 3) / reached).isBetween(-1e-12, outcome.gap() + 1e-15);
  }

  @ParameterizedTest
  @ValueSource(strings = {"multinomial", "ovr"})
  void aWeightOfTwoIsTheRowTwiceApartFromN(String multiclass) {
    List<Row> rows = rows(3);
    List<Row> repeated =
        rows.stream()
            .flatMap(
                r ->
                    Collections.nCopies(
                        (int) r.weight, new Row(r.a, r.b, r.y, 1, r.offset, r.group))
                        .stream())
            .toList();
    TrainingSpec spec =
        weighted(
            "multiclass",
            multiclass,
            "c",
            1,
            "standardize",
            true,
            "class-weight",
            "balanced",
            "intercept",
            true,
            "tol",
            1e-11);
    Outcome once = train(spec, sites(rows));
    Outcome twice = train(spec, sites(repeated));
    assertThat(once.weights()).containsExactly(twice.weights(), within(1e-4));
    assertThat(once.objective() * rows.size())
        .isCloseTo(twice.objective() * repeated.size(), within(1e-8));
  }

  /** With as many folds as groups, each fold is one group, at whichever sites its rows are. */
  @ParameterizedTest
  @ValueSource(strings = {"squared", "poisson"})
  void crossValidationHoldsOutWholeGroupsWithTheirWeightsAndOffsets(String name) {
    List<Row> rows = rowsFor(name);
    Outcome outcome =
        train(
            weighted("loss", name, "l2", L2, "cv", 7, "cv-group", "g", "tol", 1e-12), sites(rows));
    double loss = 0;
    for (int fold = 0; fold < 7; fold++) {
      int group = fold;
      Map<Boolean, List<Row>> heldOut =
          rows.stream().collect(Collectors.partitioningBy(row -> row.group == group));
      double[] w =
          train(weighted("loss", name, "l2", L2, "tol", 1e-12), sites(heldOut.get(false)))
              .weights();
      for (Row row : heldOut.get(true)) {
        loss += row.weight * loss(name, w[0] * row.a + w[1] * row.b + row.offset, row.y);
      }
    }
    assertThat(outcome.tables().get("cv.score")[0])
        .isCloseTo(loss / rows.stream().mapToDouble(Row::weight).sum(), within(1e-5));
    assertThatThrownBy(
            () -> train(weighted("loss", "squared", "cv", 8, "cv-group", "g"), sites(rows)))
        .hasMessageContaining("fewer values");
  }

  @Test
  void weightsMustNotBeNegativeNorAllZero() {
    List<Row> rows = rows(2);
    rows.set(17, new Row(1, 1, 1, -0.5, 0, 0));
    assertThatThrownBy(() -> train(weighted(), sites(rows)))
        .hasMessageContainingAll("site-1, row 2", "'w'", "negative");
    rows.replaceAll(r -> new Row(r.a, r.b, r.y, 0, 0, 0));
    assertThatThrownBy(() -> train(weighted(), sites(rows))).hasMessageContaining("the weight 0");
  }
}
