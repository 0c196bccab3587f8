package io.dcatalyst.common.options;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import io.dcatalyst.common.InputException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** All that is known of one option. An {@link OptionTable} makes it. */
public final class Option<T> {
  private final Section section;
  private final List<String> flags;
  private final String name;
  private final String label;
  private final ValueType<T> type;
  private final @Nullable T fallback;
  private final String help;

  Option(Section section, String usage, ValueType<T> type, @Nullable T fallback, String help) {
    List<String> words = Splitter.on(' ').splitToList(usage);
    boolean bare = type.form() == ValueType.Form.NOTHING;
    this.section = section;
    this.flags = bare ? words : words.subList(0, words.size() - 1);
    this.name = CharMatcher.is('-').trimLeadingFrom(flags.get(0));
    this.label = bare ? "" : words.get(words.size() - 1);
    this.type = type;
    this.fallback = fallback;
    this.help = help;
  }

  /** Its key on the wire and in stored jobs: the first flag, less the dashes. */
  public String name() {
    return name;
  }

  /** As messages name it. */
  public String flag() {
    return flags.get(0);
  }

  public List<String> flags() {
    return flags;
  }

  /** What stands for the value in the help. */
  public String label() {
    return label;
  }

  public Section section() {
    return section;
  }

  public String help() {
    return help;
  }

  public ValueType<T> type() {
    return type;
  }

  public boolean repeatable() {
    return type.merger() != null;
  }

  public Optional<T> defaultValue() {
    return Optional.ofNullable(fallback);
  }

  /** The value of what a user typed. */
  public T read(String typed) {
    return convert(typed, type.reader());
  }

  /** The inverse of {@link #print}. */
  T parse(String stored) {
    return convert(stored, type.parser());
  }

  public String print(T value) {
    return type.printer().apply(value);
  }

  /** Refuses a value as {@link #read} would refuse its text. */
  T check(T value) {
    try {
      return type.check().apply(value);
    } catch (IllegalArgumentException e) {
      throw refusal(print(value), e);
    }
  }

  private T convert(String text, Function<String, T> conversion) {
    try {
      return type.check().apply(conversion.apply(text));
    } catch (IllegalArgumentException e) {
      throw refusal(text, e);
    }
  }

  private InputException refusal(String text, IllegalArgumentException cause) {
    return new InputException(
        flag() + " " + TrainingSpec.brief(name, text) + ": " + cause.getMessage(), cause);
  }

  @Override
  public String toString() {
    return flag();
  }
}
