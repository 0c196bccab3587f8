package io.dcatalyst.common.options;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects the options that a class declares as its constants, in their order. */
public final class OptionTable {
  private final List<Option<?>> options = new ArrayList<>();

  /**
   * Declares an option.
   *
   * @param usage its flags and then its value's label, such as {@code "-c --cost C"}
   * @param fallback its default, or null if it has none
   */
  public <T> Option<T> add(
      Section section, String usage, ValueType<T> type, @Nullable T fallback, String help) {
    Option<T> option = new Option<>(section, usage, type, fallback, help);
    options.add(option);
    return option;
  }

  /** Declares an option with no default. */
  public <T> Option<T> add(Section section, String usage, ValueType<T> type, String help) {
    return add(section, usage, type, null, help);
  }

  /** Declares an option that takes no value, and is off by default. */
  public Option<Boolean> flag(Section section, String usage, String help) {
    return add(section, usage, ValueType.flag(), false, help);
  }

  public List<Option<?>> all() {
    return List.copyOf(options);
  }
}
