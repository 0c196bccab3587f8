package io.dcatalyst.common.options;

import io.dcatalyst.common.InputException;
import java.util.function.Function;

/**
 * One setting: its name (the command line's flag, less the dashes) and its text form.
 *
 * @param parser throws {@link IllegalArgumentException} saying what it expected
 * @param printer the parser's inverse
 */
public record Option<T>(String name, Function<String, T> parser, Function<T, String> printer) {
  /** As the user types it. */
  public String flag() {
    return (name.length() == 1 ? "-" : "--") + name;
  }

  T parse(String text) {
    try {
      return parser.apply(text.strip());
    } catch (IllegalArgumentException e) {
      throw new InputException(
          flag() + " " + TrainingSpec.brief(name, text) + ": " + e.getMessage(), e);
    }
  }
}
