package io.dcatalyst.api;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.options.Option;
import io.dcatalyst.common.options.OptionValues;
import io.dcatalyst.common.options.ValueType;
import io.dcatalyst.launcher.request.TrainOptions;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * One option that a trainer was given. Nothing is checked until a run starts.
 *
 * @param word as a command line would have it, for the report
 */
record Argument(String word, UnaryOperator<OptionValues> setter) {
  static <T> Argument of(Option<T> option, T value) {
    String word = takesNoValue(option) ? option.flag() : option.flag() + "=" + option.print(value);
    return new Argument(word, values -> values.with(option, value));
  }

  /** From {@code --name} or {@code --name=text}. */
  static Argument typed(String word) {
    return new Argument(word, values -> values.withTyped(optionOf(word), textOf(word)));
  }

  /** An argument that a later one replaces is not looked at, as on the command line. */
  static OptionValues values(List<Argument> arguments) {
    List<Option<?>> options = arguments.stream().<Option<?>>map(a -> optionOf(a.word)).toList();
    OptionValues values = OptionValues.NONE;
    for (int i = 0; i < options.size(); i++) {
      if (options.get(i).repeatable() || options.lastIndexOf(options.get(i)) == i) {
        values = arguments.get(i).setter.apply(values);
      }
    }
    return values;
  }

  private static Option<?> optionOf(String word) {
    String flag = word.contains("=") ? word.substring(0, word.indexOf('=')) : word;
    return TrainOptions.WITH_REGRESSION.stream()
        .filter(option -> option.flags().contains(flag))
        .findFirst()
        .orElseThrow(() -> new InputException("Unknown option: '" + word + "'"));
  }

  private static String textOf(String word) {
    if (word.contains("=")) {
      return word.substring(word.indexOf('=') + 1);
    }
    Option<?> option = optionOf(word);
    if (!takesNoValue(option)) {
      throw new InputException(
          "Missing required parameter for option '" + word + "' (" + option.label() + ")");
    }
    return "true";
  }

  private static boolean takesNoValue(Option<?> option) {
    return option.type().form() == ValueType.Form.NOTHING;
  }
}
