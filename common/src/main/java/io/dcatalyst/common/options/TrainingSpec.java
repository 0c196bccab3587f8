package io.dcatalyst.common.options;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Suppliers;
import io.dcatalyst.common.InputException;
import java.util.Collections;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.zip.CRC32C;

/**
 * Everything that agents need to know about a job besides the rows and the graph: the values of the
 * {@link Options}. Immutable. Text is only its form on the wire and on disk.
 */
public final class TrainingSpec {
  private static final int LONGEST_SHOWN = 1000;

  /**
   * The first release wrote these even at their defaults. No other option is, so that a new one
   * changes nothing for the jobs that do not use it.
   */
  private static final Set<Option<?>> ALWAYS_WRITTEN =
      Set.of(
          Options.LOSS,
          Options.HUBER_THRESHOLD,
          Options.INTERCEPT,
          Options.ALGORITHM,
          Options.SET,
          Options.TOL,
          Options.MAX_ROUNDS,
          Options.SEED);

  public static final TrainingSpec DEFAULTS = new TrainingSpec(OptionValues.NONE);

  private final OptionValues values;
  // The text of --init can be many megabytes, and every agent is sent it.
  private final Supplier<SortedMap<String, String>> text = Suppliers.memoize(this::print);

  private TrainingSpec(OptionValues values) {
    this.values = values;
  }

  /** Of those values that belong to the {@link Options}. */
  public static TrainingSpec of(OptionValues given) {
    TrainingSpec spec = DEFAULTS;
    for (Option<?> option : Options.all()) {
      spec = given.has(option) ? spec.withValueIn(given, option) : spec;
    }
    return spec;
  }

  private <T> TrainingSpec withValueIn(OptionValues given, Option<T> option) {
    return with(option, given.get(option));
  }

  /** The inverse of {@link #asText}; what is missing takes its default. */
  public static TrainingSpec fromText(Map<String, String> text) {
    TrainingSpec spec = DEFAULTS;
    for (Map.Entry<String, String> entry : text.entrySet()) {
      Option<?> option =
          Options.all().stream()
              .filter(known -> known.name().equals(entry.getKey()))
              .findFirst()
              .orElseThrow(() -> new InputException("unknown setting '" + entry.getKey() + "'"));
      spec = spec.withText(option, entry.getValue());
    }
    return spec;
  }

  /** Canonical: equal values have equal text. */
  public SortedMap<String, String> asText() {
    return text.get();
  }

  private SortedMap<String, String> print() {
    SortedMap<String, String> printed = new TreeMap<>();
    for (Option<?> option : Options.all()) {
      if (has(option) || ALWAYS_WRITTEN.contains(option)) {
        printed.put(option.name(), print(option));
      }
    }
    return Collections.unmodifiableSortedMap(printed);
  }

  private <T> String print(Option<T> option) {
    return option.print(get(option));
  }

  public <T> TrainingSpec with(Option<T> option, T value) {
    boolean isDefault = option.defaultValue().equals(Optional.of(value));
    return new TrainingSpec(isDefault ? values.without(option) : values.with(option, value));
  }

  /** With a value in its stored form. */
  public <T> TrainingSpec withText(Option<T> option, String stored) {
    return with(option, option.parse(stored));
  }

  /** The value of an option that was given or has a default. */
  public <T> T get(Option<T> option) {
    return values.get(option);
  }

  public <T> Optional<T> find(Option<T> option) {
    return values.find(option);
  }

  /** Whether it has a value, and one other than its default. */
  public boolean has(Option<?> option) {
    return values.has(option);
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
    return (model ? "a model" : text.substring(0, 40) + "...")
        + " with checksum "
        + ModelText.checksum(text).filter(stated -> model).orElseGet(() -> checksum(text));
  }

  private static String checksum(String text) {
    CRC32C checksum = new CRC32C();
    checksum.update(text.getBytes(UTF_8));
    return HexFormat.of().toHexDigits((int) checksum.getValue());
  }

  /** {@link #asText}, with every value {@link #brief}. */
  public SortedMap<String, String> asBriefText() {
    SortedMap<String, String> brief = new TreeMap<>(asText());
    brief.replaceAll(TrainingSpec::brief);
    return brief;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof TrainingSpec that && asText().equals(that.asText());
  }

  @Override
  public int hashCode() {
    return asText().hashCode();
  }

  @Override
  public String toString() {
    return asBriefText().toString();
  }
}
