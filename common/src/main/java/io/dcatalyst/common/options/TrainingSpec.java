package io.dcatalyst.common.options;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dcatalyst.common.InputException;
import java.util.Collections;
import java.util.HexFormat;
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
public final class TrainingSpec {
  private static final int LONGEST_SHOWN = 1000;

  public static final TrainingSpec DEFAULTS =
      new TrainingSpec(new TreeMap<>())
          .with(Options.LOSS, "logistic")
          .with(Options.HUBER_THRESHOLD, 1.0)
          .with(Options.INTERCEPT, false)
          .with(Options.ALGORITHM, "auto")
          .with(Options.SET, Overrides.NONE)
          .with(Options.TOL, 1e-6)
          .with(Options.MAX_ROUNDS, 100_000L)
          .with(Options.SEED, 0L);

  private final SortedMap<String, String> values;

  private TrainingSpec(SortedMap<String, String> values) {
    this.values = Collections.unmodifiableSortedMap(values);
  }

  /** The inverse of {@link #asText}; what is missing takes its default. */
  public static TrainingSpec fromText(Map<String, String> text) {
    TrainingSpec spec = DEFAULTS;
    for (Map.Entry<String, String> entry : text.entrySet()) {
      Option<?> option =
          Options.ALL.stream()
              .filter(known -> known.name().equals(entry.getKey()))
              .findFirst()
              .orElseThrow(() -> new InputException("unknown setting '" + entry.getKey() + "'"));
      spec = spec.withText(option, entry.getValue());
    }
    return spec;
  }

  public SortedMap<String, String> asText() {
    return values;
  }

  public <T> TrainingSpec with(Option<T> option, T value) {
    return withText(option, option.printer().apply(value));
  }

  public <T> TrainingSpec withText(Option<T> option, String text) {
    SortedMap<String, String> changed = new TreeMap<>(values);
    changed.put(option.name(), option.printer().apply(option.parse(text)));
    return new TrainingSpec(changed);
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
    return find(Options.MULTICLASS)
        .map("multinomial"::equals)
        .orElse(get(Options.LOSS).equals("logistic"));
  }

  /** Whether any penalty's strength is given. Otherwise l2 is ours to choose. */
  public boolean hasStrength() {
    return Options.STRENGTHS.stream().anyMatch(this::has);
  }

  public boolean bounded() {
    return has(Options.LOWER_BOUND) || has(Options.UPPER_BOUND);
  }

  public double lowerBound() {
    return find(Options.LOWER_BOUND).orElse(Double.NEGATIVE_INFINITY);
  }

  public double upperBound() {
    return find(Options.UPPER_BOUND).orElse(Double.POSITIVE_INFINITY);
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
    text.replaceAll(TrainingSpec::brief);
    return text;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof TrainingSpec that && values.equals(that.values);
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
