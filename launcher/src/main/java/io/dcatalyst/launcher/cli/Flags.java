package io.dcatalyst.launcher.cli;

import io.dcatalyst.common.options.Option;
import io.dcatalyst.common.options.OptionValues;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.Section;
import io.dcatalyst.common.problem.Losses;
import io.dcatalyst.common.regression.Family;
import io.dcatalyst.engine.catalog.Algorithms;
import io.dcatalyst.engine.solver.Algorithm;
import io.dcatalyst.launcher.request.TrainOptions;
import io.dcatalyst.launcher.run.TrainRequest;
import io.dcatalyst.launcher.run.TrainingData;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/** Gives a command the flags of declared options, and reads their values back. */
final class Flags {
  private final CommandSpec command;
  private final Map<String, Option<?>> byFlag = new LinkedHashMap<>();

  Flags(CommandSpec command, List<Option<?>> options) {
    this.command = command;
    for (Option<?> option : options) {
      OptionSpec flag = flag(option);
      command.addOption(flag);
      byFlag.put(flag.longestName(), option);
    }
    command.usageMessage().sectionMap().put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, this::help);
  }

  CommandLine commandLine() {
    return command.commandLine();
  }

  /** In the order of the command line: each option's last text, or all of a repeatable one. */
  Map<Option<?>, List<String>> typed() {
    Map<Option<?>, List<String>> typed = new LinkedHashMap<>();
    for (OptionSpec flag : commandLine().getParseResult().matchedOptionsSet()) {
      Option<?> option = byFlag.get(flag.longestName());
      if (option != null) {
        Object value = flag.getValue();
        List<?> texts = value instanceof List<?> several ? several : List.of(value);
        typed.put(option, texts.stream().map(Object::toString).toList());
      }
    }
    return typed;
  }

  OptionValues values() {
    OptionValues values = OptionValues.NONE;
    for (Map.Entry<Option<?>, List<String>> given : typed().entrySet()) {
      for (String text : given.getValue()) {
        values = values.withTyped(given.getKey(), text);
      }
    }
    return values;
  }

  /** On the command line's DATA, of which there may be none. */
  TrainRequest request(List<String> locations) {
    OptionValues values = values();
    return request(values, TrainingData.named(locations, values));
  }

  TrainRequest request(TrainingData data) {
    return request(values(), data);
  }

  TrainRequest request(OptionValues values, @Nullable TrainingData data) {
    return TrainOptions.request(
        values, data, note -> commandLine().getErr().println("note: " + note));
  }

  private static OptionSpec flag(Option<?> option) {
    OptionSpec.Builder flag =
        OptionSpec.builder(option.flags().toArray(String[]::new))
            .paramLabel(option.label())
            .description(option.help())
            .completionCandidates(choices(option));
    Class<?> type =
        switch (option.type().form()) {
          case NOTHING -> boolean.class;
          case TEXT -> String.class;
          case FILE -> Path.class;
        };
    return (option.repeatable() ? flag.type(List.class).auxiliaryTypes(type) : flag.type(type))
        .build();
  }

  /** Losses and methods are defined above the options, which therefore cannot list them. */
  private static @Nullable Iterable<String> choices(Option<?> option) {
    if (option.equals(Options.LOSS)) {
      return Losses.NAMES;
    }
    if (option.equals(Options.FAMILY)) {
      return Family.NAMES;
    }
    if (option.equals(Options.ALGORITHM)) {
      return () -> Algorithms.all().stream().map(Algorithm::name).iterator();
    }
    return option.type().choices().isEmpty() ? null : option.type().choices();
  }

  /** The command's own options, and then the declared ones under their headings. */
  private String help(Help help) {
    List<OptionSpec> own = new ArrayList<>(command.options());
    own.removeIf(flag -> byFlag.containsKey(flag.longestName()));
    StringBuilder text = new StringBuilder(help.optionListExcludingGroups(own));
    for (Section section : Section.values()) {
      List<OptionSpec> flags =
          byFlag.values().stream()
              .filter(option -> option.section() == section)
              .map(option -> command.findOption(option.flag()))
              .toList();
      if (!flags.isEmpty()) {
        text.append(help.createHeading("%n" + section.heading() + ":%n"));
        text.append(help.optionListExcludingGroups(flags));
      }
    }
    return text.toString();
  }
}
