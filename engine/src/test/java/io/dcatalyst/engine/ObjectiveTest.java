package io.dcatalyst.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import de.bwaldvogel.liblinear.Parameter;
import de.bwaldvogel.liblinear.SolverType;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.testing.Centralized;
import io.dcatalyst.engine.testing.DenseData;
import io.dcatalyst.engine.testing.Jobs;
import io.dcatalyst.engine.testing.ObjectiveFormula;
import io.dcatalyst.engine.testing.Runs;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each option gives the objective that the manual states, and its certificate tells the truth. */
class ObjectiveTest {
  /** The other solver's weights bound the optimum from above, and must come close to ours. */
  private static void assertOptimal(
      Outcome ours, ObjectiveFormula u, double[] theirs, double tolerance) {
    assertThat(ours.objective())
        .as("at %s", Arrays.toString(ours.weights()))
        .isCloseTo(u.value(ours.weights()), withinPercentage(1e-8));
    assertThat(ours.gap()).isLessThanOrEqualTo(tolerance);
    double error = 1 - u.value(theirs) / ours.objective();
    assertThat(error).isBetween(-1e-6, ours.gap() + 1e-12);
  }

  @ParameterizedTest
  @ValueSource(strings = {"three-classes", "six-classes"})
  void multinomialOptimaAreThoseOfNewtonsMethod(String dataSet) {
    DenseData data = DenseData.of(dataSet);
    ObjectiveFormula u = new ObjectiveFormula(TrainingSpec.DEFAULTS, data);
    assertOptimal(Jobs.train(TrainingSpec.DEFAULTS, data), u, Centralized.newton(u), 1e-6);
  }

  @ParameterizedTest
  @CsvSource({
    "six-classes, multiclass=ovr, L2R_LR",
    "six-classes, loss=squared-hinge, L2R_L2LOSS_SVC"
  })
  void oneAgainstRestOptimaAreLiblinears(String dataSet, String options, SolverType solver) {
    DenseData data = DenseData.of(dataSet);
    TrainingSpec spec = Jobs.spec(options);
    double[] theirs = Centralized.liblinear(data, new Parameter(solver, 1, 1e-7));
    assertOptimal(Jobs.train(spec, data), new ObjectiveFormula(spec, data), theirs, 1e-6);
  }

  @ParameterizedTest
  @ValueSource(strings = {"glass.scale", "dna.scale", "pendigits", "letter.scale"})
  @Tag("slow")
  void logisticOptimaOnPublicDataAreNewtonsAndLiblinears(String dataSet) {
    multinomialOptimaAreThoseOfNewtonsMethod(dataSet);
    oneAgainstRestOptimaAreLiblinears(dataSet, "multiclass=ovr", SolverType.L2R_LR);
  }

  @ParameterizedTest
  @ValueSource(strings = {"glass.scale", "dna.scale"})
  @Tag("slow")
  void squaredHingeOptimaOnPublicDataAreLiblinears(String dataSet) {
    oneAgainstRestOptimaAreLiblinears(dataSet, "loss=squared-hinge", SolverType.L2R_L2LOSS_SVC);
  }

  @Test
  void costAndClassWeightsAreLiblinears() {
    DenseData data = DenseData.of("two-classes");
    TrainingSpec spec = Jobs.spec("c=0.25 class-weight=+1=3,-1=0.5");
    Parameter parameter = new Parameter(SolverType.L2R_LR, 0.25, 1e-8);
    parameter.setWeights(new double[] {3, 0.5}, new int[] {1, -1});
    double[] theirs = Centralized.liblinear(data, parameter);
    assertOptimal(Jobs.train(spec, data), new ObjectiveFormula(spec, data), theirs, 1e-6);
  }

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("dcatalyst.draws", 60));
  }

  /** Rows are sorted by label, so most agents lack some classes. */
  @ParameterizedTest
  @MethodSource("seeds")
  void drawnCombinationsOfOptionsReachTheOptimum(long seed) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    String loss = pick(random, "logistic", "logistic", "squared-hinge", "squared", "huber");
    int classes = loss.equals("squared") || loss.equals("huber") ? 0 : 2 + random.nextInt(3);
    boolean standardize = random.nextBoolean();
    String options =
        String.join(
            " ",
            "loss=" + loss,
            standardize ? "standardize=true" : "",
            pick(random, "", "intercept=true"),
            classes == 0 ? "" : pick(random, "", "", "multiclass=ovr"),
            classes == 0 ? "" : pick(random, "", "class-weight=balanced", "class-weight=1=4,0=0.5"),
            pick(random, "", "l2=0.05", "c=0.3"),
            pick(
                random,
                "lower-bound=0",
                "lower-bound=-0.3 upper-bound=0.2",
                "lower-bound=0.1 l1=0.02",
                "upper-bound=-0.05",
                "group-lasso=0.04",
                "group-lasso=0.03 groups=1-2+6,3-4",
                "group-lasso=0.02 groups=1-3,4-7 l1=0.01",
                "group-lasso=0.02 groups=2-5 lower-bound=0"),
            // A loose tolerance leaves an error that a wrong certificate would understate.
            pick(random, "", "", "tol=0.01"));
    TrainingSpec spec = Jobs.spec(options);
    DenseData data = draw(random, classes, standardize);
    ObjectiveFormula u = new ObjectiveFormula(spec, data);
    Outcome ours = Jobs.train(spec, data.deal("by-label", 1 + random.nextInt(5)));
    assertOptimal(ours, u, Centralized.fista(u, 20_000), spec.get(Options.TOL));
  }

  private static String pick(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private static DenseData draw(Random random, int classes, boolean unevenScales) {
    double[] scales =
        random.doubles(7).map(v -> unevenScales ? Math.pow(10, 2 * v - 1) : 1).toArray();
    double[][] rows = new double[50 + random.nextInt(40)][scales.length];
    double[] labels = new double[rows.length];
    for (int j = 0; j < rows.length; j++) {
      labels[j] = classes == 0 ? 1 + random.nextGaussian() : j % (classes + 1) % classes;
      for (int i = 0; i < scales.length; i++) {
        double signal = i < 4 ? Math.cos(labels[j] * (i + 1)) : 0;
        rows[j][i] = random.nextInt(4) == 0 ? 0 : scales[i] * (signal + random.nextGaussian());
      }
    }
    return new DenseData(rows, labels);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "dcatalyst-sonata-l", "prox-ed"})
  void theGroupLassoDropsWholeGroups(String algorithm) {
    DenseData data = DenseData.of("two-classes");
    TrainingSpec spec =
        Jobs.spec("group-lasso=0.06 l2=0.01 groups=1+4-6,2-3,7-11 algorithm=" + algorithm);
    ObjectiveFormula u = new ObjectiveFormula(spec, data);
    Outcome ours = Jobs.train(spec, data);
    assertOptimal(ours, u, Centralized.fista(u, 5000), 1e-6);
    double[] w = ours.weights();
    assertThat(new double[] {w[0], w[3], w[4], w[5]}).containsOnly(0);
    assertThat(Arrays.copyOfRange(w, 6, 11)).doesNotContain(0);
  }

  @Test
  void multinomialInterceptsSumToZero() {
    double[] w =
        Jobs.train(Jobs.spec("l1=0.01 intercept=true"), DenseData.of("three-classes")).weights();
    assertThat(w[12] + w[13] + w[14]).isCloseTo(0, within(1e-12));
    assertThat(Math.abs(w[12]) + Math.abs(w[13])).isGreaterThan(0.1);
  }

  /** Its first feature is in the millions, and the others are below 11. */
  @Test
  @Tag("slow")
  void featuresOfVeryDifferentScalesCanShareAGroup() {
    TrainingSpec spec = Jobs.spec("group-lasso=1e-3 groups=1-3,4-6 intercept=true max-rounds=300");
    assertThat(Jobs.train(spec, DenseData.of("breast-cancer")).gap()).isLessThanOrEqualTo(1e-6);
  }

  @Test
  void standardizingMakesUnitsAndOffsetsIrrelevant() {
    DenseData data = DenseData.of("two-classes");
    TrainingSpec spec = Jobs.spec("standardize=true intercept=true l2=0.1");
    Outcome plain = Jobs.train(spec, data);
    for (double[] row : data.rows()) {
      row[0] *= 1e-6;
      // The sum of squares now holds only about five digits of the variance.
      row[1] += 1e7;
    }
    Outcome moved = Jobs.train(spec, data);
    assertThat(moved.objective()).isCloseTo(plain.objective(), withinPercentage(2e-4));
    assertThat(moved.weights()[0]).isCloseTo(1e6 * plain.weights()[0], withinPercentage(1));
  }

  @Test
  void constantAndEmptyFeaturesKeepTheirScale() {
    DenseData data = DenseData.of("two-classes");
    for (double[] row : data.rows()) {
      row[0] = 0.1;
      row[1] = 0;
    }
    TrainingSpec spec = Jobs.spec("standardize=true");
    ObjectiveFormula u = new ObjectiveFormula(spec, data);
    assertOptimal(Jobs.train(spec, data), u, Centralized.fista(u, 20_000), 1e-6);
  }

  @Test
  void aBoundAloneIsCertified() {
    DenseData data = DenseData.of("regression");
    TrainingSpec spec = Jobs.spec("loss=squared l2=0 lower-bound=0 intercept=true");
    ObjectiveFormula u = new ObjectiveFormula(spec, data);
    Outcome ours = Jobs.train(spec, data);
    assertThat(ours.gap()).isLessThanOrEqualTo(1e-6);
    assertThat(u.value(ours.weights()))
        .isCloseTo(u.value(Centralized.fista(u, 5000)), withinPercentage(1e-4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "regression | l2=1 | --loss squared",
        "six-classes | class-weight=4=2 | names label 4, but the data has the labels 1, 2, 3, 5, 6, 7",
        "two-classes | group-lasso=1 groups=0-3 | the data counts from 1",
        "two-classes | cv=271 | only 270 rows"
      })
  void settingsThatDoNotFitTheDataAreRefused(String dataSet, String options, String message) {
    DenseData table = DenseData.of(dataSet);
    assertThatThrownBy(
            () -> Runs.train(Jobs.spec(options), table.deal("by-label", 3), Jobs.ring(3)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
