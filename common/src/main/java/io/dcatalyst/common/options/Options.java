package io.dcatalyst.common.options;

import io.dcatalyst.common.model.Model;
import java.util.List;

/** Every option of a training job. */
public final class Options {
  public static final Option<String> LOSS = Parsers.text("loss");
  public static final Option<Double> HUBER_THRESHOLD =
      Parsers.number("huber-threshold", v -> v > 0, "a number above 0");
  public static final Option<Boolean> INTERCEPT = Parsers.flag("intercept");
  public static final Option<String> ALGORITHM = Parsers.text("algorithm");
  public static final Option<Overrides> SET =
      new Option<>("set", Overrides::parse, Overrides::toString);
  public static final Option<Double> TOL =
      Parsers.number("tol", v -> v > 0 && v < 1, "a number between 0 and 1");
  public static final Option<Long> MAX_ROUNDS =
      Parsers.whole("max-rounds", 1, Long.MAX_VALUE, "a whole number, 1 or more");
  public static final Option<Long> SEED =
      Parsers.whole("seed", Long.MIN_VALUE, Long.MAX_VALUE, "a whole number");
  public static final Option<Long> INDEX_BASE = Parsers.whole("index-base", 0, 1, "0 or 1");

  public static final Option<StrengthList> L2 =
      StrengthList.option("l2", v -> v >= 0, "a number, 0 or more");

  public static final Option<StrengthList> L1 =
      StrengthList.option("l1", v -> v >= 0, "a number, 0 or more");
  public static final Option<StrengthList> C =
      StrengthList.option("c", v -> v > 1e-100, "a number above 0");
  public static final Option<StrengthList> GROUP_LASSO =
      StrengthList.option("group-lasso", v -> v >= 0, "a number, 0 or more");
  public static final List<Option<StrengthList>> STRENGTHS = List.of(L2, C, L1, GROUP_LASSO);
  public static final Option<Groups> GROUPS =
      new Option<>("groups", Groups::parse, Groups::toString);
  public static final Option<Double> LOWER_BOUND =
      Parsers.number("lower-bound", v -> true, "a number");
  public static final Option<Double> UPPER_BOUND =
      Parsers.number("upper-bound", v -> true, "a number");
  public static final Option<NamedPenalty> PENALTY =
      new Option<>("penalty", NamedPenalty::parse, NamedPenalty::toString);
  public static final Option<String> MULTICLASS =
      Parsers.choice("multiclass", "multinomial", "ovr");
  public static final Option<ClassWeights> CLASS_WEIGHT =
      new Option<>("class-weight", ClassWeights::parse, ClassWeights::toString);
  public static final Option<Boolean> STANDARDIZE = Parsers.flag("standardize");

  /** The one setting whose text is not what the user typed: it is the model itself. */
  public static final Option<Model> INIT = new Option<>("init", ModelText::parse, ModelText::print);

  public static final Option<Long> CV =
      Parsers.whole("cv", 2, 1000, "a number of folds from 2 to 1000");
  public static final Option<String> CV_SCORE = Parsers.choice("cv-score", "loss", "error");

  static final List<Option<?>> ALL =
      List.of(
          LOSS,
          HUBER_THRESHOLD,
          L2,
          L1,
          C,
          GROUP_LASSO,
          GROUPS,
          LOWER_BOUND,
          UPPER_BOUND,
          PENALTY,
          MULTICLASS,
          CLASS_WEIGHT,
          STANDARDIZE,
          INIT,
          CV,
          CV_SCORE,
          INTERCEPT,
          ALGORITHM,
          SET,
          TOL,
          MAX_ROUNDS,
          SEED,
          INDEX_BASE);

  private Options() {}
}
