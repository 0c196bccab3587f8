package io.dcatalyst.common.options;

import static io.dcatalyst.common.options.Section.DATA;
import static io.dcatalyst.common.options.Section.METHOD;
import static io.dcatalyst.common.options.Section.MODEL;
import static io.dcatalyst.common.options.Section.SELECTION;
import static io.dcatalyst.common.options.ValueType.choice;
import static io.dcatalyst.common.options.ValueType.number;
import static io.dcatalyst.common.options.ValueType.text;
import static io.dcatalyst.common.options.ValueType.whole;

import io.dcatalyst.common.model.Model;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * The options of a job, which travel to its agents. Declaring one here gives it a flag, a line of
 * help, and a place in the Java API, stored jobs and {@code result.json}.
 */
public final class Options {
  private static final OptionTable TABLE = new OptionTable();
  private static final ValueType<String> COLUMN =
      text().allowing(name -> !name.isBlank(), "a column's name");

  public static final Option<String> TARGET =
      TABLE.add(
          DATA, "--target COLUMN", COLUMN, "The column of a table to predict: text or numbers.");
  public static final Option<List<String>> FEATURES =
      TABLE.add(
          DATA,
          "--features A,B",
          ValueType.names(),
          "The columns to predict it from. Default: all others that every site has.");
  public static final Option<List<String>> IGNORE =
      TABLE.add(DATA, "--ignore A,B", ValueType.names(), "Columns to leave out.");
  public static final Option<List<String>> CATEGORICAL =
      TABLE.add(
          DATA,
          "--categorical A,B",
          ValueType.names(),
          "Columns whose numbers are codes. Text always is categorical.");
  public static final Option<String> ROW_WEIGHT =
      TABLE.add(
          DATA,
          "--row-weight COLUMN",
          COLUMN,
          "Multiplies each row's loss. N stays the number of rows.");
  public static final Option<String> OFFSET =
      TABLE.add(DATA, "--offset COLUMN", COLUMN, "Is added to each row's score, also by predict.");
  public static final Option<String> SITE_COLUMN =
      TABLE.add(
          DATA,
          "--site-column COLUMN",
          COLUMN,
          "One agent for each of its values, to try a study on a pooled file.");
  public static final Option<String> MISSING =
      TABLE.add(
          DATA,
          "--missing RULE",
          choice("drop", "mean"),
          "drop",
          "drop (default): leave out rows with a missing value. mean: fill in the column's mean.");
  public static final Option<Long> INDEX_BASE =
      TABLE.add(
          DATA,
          "--index-base 0|1",
          whole(0, 1, "0 or 1"),
          "The index of the first feature. Default: 0 if any row uses it, else 1.");

  public static final Option<String> FORMULA =
      TABLE.add(
          Section.REGRESSION,
          "--formula FORMULA",
          text(),
          "As in R: \"y ~ age * sex + factor(stage) + offset(log(years)) + .site\".");
  public static final Option<String> FAMILY =
      TABLE.add(
          Section.REGRESSION,
          "--family NAME",
          text(),
          "gaussian",
          "gaussian (default), binomial, poisson, negative-binomial, gamma, tweedie:P or cox.");
  public static final Option<Map<String, String>> REFERENCE =
      TABLE.add(
          Section.REGRESSION,
          "--reference COLUMN=LEVEL",
          ValueType.pairs(),
          "The level that the others are compared with. Default: the first. May be repeated.");
  public static final Option<Boolean> ROBUST =
      TABLE.flag(Section.REGRESSION, "--robust", "Give sandwich (HC0) standard errors.");

  public static final Option<String> LOSS =
      TABLE.add(
          MODEL,
          "--loss NAME",
          text(),
          "logistic",
          "logistic (default), squared, squared-hinge, huber, poisson, or a plug-in's.");
  public static final Option<Double> HUBER_THRESHOLD =
      TABLE.add(
          MODEL,
          "--huber-threshold T",
          number(v -> v > 0, "a number above 0"),
          1.0,
          "Where huber turns linear. Default: 1.");
  public static final Option<Boolean> INTERCEPT =
      TABLE.flag(MODEL, "--intercept", "Fit an intercept that is not penalized.");
  public static final Option<String> MULTICLASS =
      TABLE.add(
          MODEL,
          "--multiclass KIND",
          choice("multinomial", "ovr"),
          "multinomial (default for logistic), or ovr: each class against the rest.");
  public static final Option<ClassWeights> CLASS_WEIGHT =
      TABLE.add(
          MODEL,
          "--class-weight WEIGHTS",
          ValueType.of(ClassWeights::parse),
          "balanced, or LABEL=W,... with 1 for the other labels.");

  public static final Option<StrengthList> L2 =
      TABLE.add(
          Section.PENALTY,
          "--l2 X",
          StrengthList.NOT_NEGATIVE,
          "Default: 1/N (LIBLINEAR's C = 1), or 0 with --l1, --group-lasso or a formula.");
  public static final Option<StrengthList> C =
      TABLE.add(
          Section.PENALTY, "-c --cost C", StrengthList.POSITIVE, "LIBLINEAR's C: l2 = 1/(C N).");
  public static final Option<StrengthList> L1 =
      TABLE.add(Section.PENALTY, "--l1 X", StrengthList.NOT_NEGATIVE, "Default: 0.");
  public static final Option<StrengthList> GROUP_LASSO =
      TABLE.add(
          Section.PENALTY,
          "--group-lasso X",
          StrengthList.NOT_NEGATIVE,
          "Add X sqrt(size) |w_g|_2 for each group of features, to drop whole groups.");
  public static final List<Option<StrengthList>> STRENGTHS = List.of(L2, C, L1, GROUP_LASSO);
  public static final Option<Groups> GROUPS =
      TABLE.add(
          Section.PENALTY,
          "--groups RANGES",
          ValueType.of(Groups::parse),
          "Such as 1-5,6-8+12. A feature in no group is one of its own.");
  public static final Option<Double> LOWER_BOUND =
      TABLE.add(
          Section.PENALTY,
          "--lower-bound X",
          number(v -> true, "a number"),
          "Keep every weight at X or above.");
  public static final Option<Double> UPPER_BOUND =
      TABLE.add(
          Section.PENALTY,
          "--upper-bound X",
          number(v -> true, "a number"),
          "Keep every weight at X or below.");
  public static final Option<NamedPenalty> PENALTY =
      TABLE.add(
          Section.PENALTY,
          "--penalty NAME[=X]",
          ValueType.of(NamedPenalty::parse),
          "Add X times a plug-in's penalty.");
  public static final Option<Boolean> STANDARDIZE =
      TABLE.flag(
          Section.PENALTY,
          "--standardize",
          "Penalize as if every feature had variance 1. The model stays on the data's scale.");

  public static final Option<Long> CV =
      TABLE.add(
          SELECTION,
          "--cv K",
          whole(2, 1000, "a number of folds from 2 to 1000"),
          "Choose the penalty by K-fold cross-validation, then refit. --l2, -c, --l1 and"
              + " --group-lasso then take a list (1e-2,1e-3) or auto. Default: --l2 auto.");
  public static final Option<String> CV_SCORE =
      TABLE.add(
          SELECTION,
          "--cv-score SCORE",
          choice("loss", "error"),
          "Choose by held-out loss (default) or error (wrong classes, or RMSE).");

  public static final Option<String> CV_GROUP =
      TABLE.add(
          SELECTION,
          "--cv-group COLUMN",
          COLUMN,
          "Rows with one value there, such as a patient's, stay in one fold.");

  public static final Option<String> ALGORITHM =
      TABLE.add(
          METHOD,
          "--algorithm METHOD",
          text(),
          "auto",
          "auto (default), or one that 'dcatalyst algorithms' lists.");
  public static final Option<Overrides> SET =
      TABLE.add(
          METHOD,
          "--set NAME=VALUE",
          ValueType.of(Overrides::parse).repeatable(Overrides::and),
          Overrides.NONE,
          "Fix a parameter that the method would derive: delta, L, beta, step, inner_iterations,"
              + " outer_iterations, gossip_rounds or batch. May be repeated.");
  public static final Option<Model> INIT =
      TABLE.add(
          METHOD, "--init MODEL", ModelText.TYPE, "Start from this model, ours or LIBLINEAR's.");
  public static final Option<Double> TOL =
      TABLE.add(
          METHOD,
          "--tol X",
          number(v -> v > 0 && v < 1, "a number between 0 and 1"),
          1e-6,
          "Stop once the objective's relative error is certified below X. Default: 1e-6.");
  public static final Option<Long> MAX_ROUNDS =
      TABLE.add(
          METHOD,
          "--max-rounds N",
          whole(1, Long.MAX_VALUE, "a whole number, 1 or more"),
          100_000L,
          "The budget of network rounds. Default: 100000.");
  public static final Option<Boolean> MASKED =
      TABLE.flag(
          METHOD,
          "--masked",
          "Let sites see only totals, never each other's own sums. Needs three sites.");
  public static final Option<Long> SEED =
      TABLE.add(
          METHOD,
          "--seed N",
          whole(Long.MIN_VALUE, Long.MAX_VALUE, "a whole number"),
          0L,
          "For the partition, random graphs and stochastic methods. Default: 0.");

  public static final Option<Long> MIN_AGENTS =
      TABLE.add(
          Section.AGENTS,
          "--min-agents K",
          whole(1, Integer.MAX_VALUE, "a whole number, 1 or more"),
          "Go on without lost agents, while K and more than half of all are left. Default: all are needed.");
  public static final Option<Duration> STEP_TIMEOUT =
      TABLE.add(
          Section.AGENTS,
          "--step-timeout TIME",
          ValueType.duration()
              .allowing(
                  time -> !time.isZero() && time.toDays() <= 365,
                  "a time above 0, and a year at most"),
          "An agent that computes for this long without progress counts as lost. Default: none.");

  private Options() {}

  public static List<Option<?>> all() {
    return TABLE.all();
  }
}
