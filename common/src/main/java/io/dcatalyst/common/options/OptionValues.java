package io.dcatalyst.common.options;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;

/** The options that were given, each with its checked value. Immutable. */
public final class OptionValues {
  public static final OptionValues NONE = new OptionValues(Map.of());

  private final Map<Option<?>, Object> given;

  private OptionValues(Map<Option<?>, Object> given) {
    this.given = given;
  }

  /** In place of any earlier value. */
  public <T> OptionValues with(Option<T> option, T value) {
    Map<Option<?>, Object> changed = new HashMap<>(given);
    changed.put(option, option.check(value));
    return new OptionValues(changed);
  }

  /** As one more use of the flag on a command line: a repeatable option keeps what it had. */
  public <T> OptionValues withTyped(Option<T> option, String typed) {
    T value = option.read(typed);
    BinaryOperator<T> merger = option.type().merger();
    return with(option, merger != null && has(option) ? merger.apply(get(option), value) : value);
  }

  OptionValues without(Option<?> option) {
    Map<Option<?>, Object> changed = new HashMap<>(given);
    changed.remove(option);
    return new OptionValues(changed);
  }

  /** Whether it was given, even as its default. */
  public boolean has(Option<?> option) {
    return given.containsKey(option);
  }

  /** The value of an option that was given or has a default. */
  public <T> T get(Option<T> option) {
    return find(option).orElseThrow();
  }

  @SuppressWarnings("unchecked") // with() puts only a T under an Option<T>.
  public <T> Optional<T> find(Option<T> option) {
    T value = (T) given.get(option);
    return value != null ? Optional.of(value) : option.defaultValue();
  }
}
