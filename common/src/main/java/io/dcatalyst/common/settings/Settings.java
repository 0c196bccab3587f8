package io.dcatalyst.common.settings;

import io.dcatalyst.common.InputException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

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

  private static final List<Option<?>> ALL =
      List.of(
          LOSS,
          HUBER_THRESHOLD,
          L2,
          L1,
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
    return values.toString();
  }
}
