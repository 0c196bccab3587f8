package io.dcatalyst.common.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.model.Model;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.CRC32C;

/**
 * Everything that agents need to know about a job besides the rows and the graph. Immutable. Values
 * are kept as checked, canonical text, so they can be sent, stored, compared and printed as they
 * are.
 */
public final class Settings {
  public static final Option<String> LOSS = Parsers.text("loss");
  public static final Option<Double> HUBER_THRESHOLD =
      Parsers.number("huber-threshold", v -> v > 0, "a number above 0");
  public static final Option<Double> L2 = Parsers.number("l2", v -> v >= 0, "a number, 0 or more");
  public static final Option<Double> L1 = Parsers.number("l1", v -> v >= 0, "a number, 0 or more");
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

  /** {@link #L2} and {@link #L1} again, for code that takes lists too. */
  public static final Option<Values> L2_VALUES =
      Values.option("l2", v -> v >= 0, "a number, 0 or more");

  public static final Option<Values> L1_VALUES =
      Values.option("l1", v -> v >= 0, "a number, 0 or more");
  public static final Option<Values> C = Values.option("c", v -> v > 1e-100, "a number above 0");
  public static final Option<Values> GROUP_LASSO =
      Values.option("group-lasso", v -> v >= 0, "a number, 0 or more");
  public static final List<Option<Values>> STRENGTHS =
      List.of(L2_VALUES, C, L1_VALUES, GROUP_LASSO);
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

  private static final int LONGEST_SHOWN = 1000;

  private static final List<Option<?>> ALL =
      List.of(
          LOSS,
          HUBER_THRESHOLD,
          L2_VALUES,
          L1_VALUES,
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

  public static final Settings DEFAULTS =
      new Settings(new TreeMap<>())
          .with(LOSS, "logistic")
          .with(HUBER_THRESHOLD, 1.0)
          .with(INTERCEPT, false)
          .with(ALGORITHM, "auto")
          .with(SET, Overrides.NONE)
          .with(TOL, 1e-6)
          .with(MAX_ROUNDS, 100_000L)
          .with(SEED, 0L);

  private final SortedMap<String, String> values;

  private Settings(SortedMap<String, String> values) {
    this.values = Collections.unmodifiableSortedMap(values);
  }

  /** The inverse of {@link #asText}; what is missing takes its default. */
  public static Settings fromText(Map<String, String> text) {
    Settings settings = DEFAULTS;
    for (Map.Entry<String, String> entry : text.entrySet()) {
      Option<?> option =
          ALL.stream()
              .filter(known -> known.name().equals(entry.getKey()))
              .findFirst()
              .orElseThrow(() -> new InputException("unknown setting '" + entry.getKey() + "'"));
      settings = settings.withText(option, entry.getValue());
    }
    return settings;
  }

  public SortedMap<String, String> asText() {
    return values;
  }

  public <T> Settings with(Option<T> option, T value) {
    return withText(option, option.printer().apply(value));
  }

  public <T> Settings withText(Option<T> option, String text) {
    SortedMap<String, String> changed = new TreeMap<>(values);
    changed.put(option.name(), option.printer().apply(option.parse(text)));
    return new Settings(changed);
  }

  /** The value of an option that has a default. */
  public <T> T get(Option<T> option) {
    return find(option).orElseThrow();
  }

  public <T> Optional<T> find(Option<T> option) {
    return Optional.ofNullable(values.get(option.name())).map(option::parse);
  }

  public boolean has(Option<?> option) {
    return values.containsKey(option.name());
  }

  /** Whether more than two classes are fitted jointly, and not one against the rest. */
  public boolean multinomial() {
    return find(MULTICLASS).map("multinomial"::equals).orElse(get(LOSS).equals("logistic"));
  }

  public boolean bounded() {
    return has(LOWER_BOUND) || has(UPPER_BOUND);
  }

  public double lowerBound() {
    return find(LOWER_BOUND).orElse(Double.NEGATIVE_INFINITY);
  }

  public double upperBound() {
    return find(UPPER_BOUND).orElse(Double.POSITIVE_INFINITY);
  }

  /** A value fit for a message or a record: a model or a long text is told by its checksum. */
  public static String brief(String name, String text) {
    boolean model = name.equals("init") && !text.isEmpty();
    if (!model && text.length() <= LONGEST_SHOWN) {
      return text;
    }
    CRC32C checksum = new CRC32C();
    checksum.update(text.getBytes(UTF_8));
    return (model ? "a model" : text.substring(0, 40) + "...")
        + " with checksum "
        + HexFormat.of().toHexDigits((int) checksum.getValue());
  }

  /** {@link #asText}, with every value {@link #brief}. */
  public SortedMap<String, String> asBriefText() {
    SortedMap<String, String> text = new TreeMap<>(values);
    text.replaceAll(Settings::brief);
    return text;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Settings that && values.equals(that.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }

  @Override
  public String toString() {
    return asBriefText().toString();
  }
}
