package io.dcatalyst.launcher.cli;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.options.Groups;
import io.dcatalyst.common.options.Options;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options for penalties and constraints. */
final class PenaltyOptions {
  private final Map<String, String> given = new LinkedHashMap<>();

  @Option(names = "--non-negative", order = 19, description = "The same as --lower-bound 0.")
  private boolean nonNegative;

  @Option(
      names = "--group-file",
      order = 18,
      paramLabel = "FILE",
      description = "The groups from a file: one on each line, such as 1-5 8.")
  private @Nullable Path groupFile;

  @Option(
      names = "--l2",
      order = 13,
      paramLabel = "X",
      description = "Default: 1/N (LIBLINEAR's C = 1), or 0 if --l1 or --group-lasso is given.")
  void l2(String text) {
    given.put(Options.L2.name(), text);
  }

  @Option(
      names = {"-c", "--cost"},
      order = 14,
      paramLabel = "C",
      description = "LIBLINEAR's C: l2 = 1/(C N).")
  void cost(String text) {
    given.put(Options.C.name(), text);
  }

  @Option(names = "--l1", order = 15, paramLabel = "X", description = "Default: 0.")
  void l1(String text) {
    given.put(Options.L1.name(), text);
  }

  @Option(
      names = "--group-lasso",
      order = 16,
      paramLabel = "X",
      description = "Add X sqrt(size) |w_g|_2 for each group of features, to drop whole groups.")
  void groupLasso(String text) {
    given.put(Options.GROUP_LASSO.name(), text);
  }

  @Option(
      names = "--groups",
      order = 17,
      paramLabel = "RANGES",
      description = "Such as 1-5,6-8+12. A feature in no group is one of its own.")
  void groups(String text) {
    given.put(Options.GROUPS.name(), text);
  }

  @Option(
      names = "--lower-bound",
      order = 20,
      paramLabel = "X",
      description = "Keep every weight at X or above.")
  void lowerBound(String text) {
    given.put(Options.LOWER_BOUND.name(), text);
  }

  @Option(
      names = "--upper-bound",
      order = 21,
      paramLabel = "X",
      description = "Keep every weight at X or below.")
  void upperBound(String text) {
    given.put(Options.UPPER_BOUND.name(), text);
  }

  @Option(
      names = "--penalty",
      order = 22,
      paramLabel = "NAME[=X]",
      description = "Add X times a plug-in's penalty.")
  void penalty(String text) {
    given.put(Options.PENALTY.name(), text);
  }

  Map<String, String> given() {
    Map<String, String> all = new LinkedHashMap<>(given);
    if (nonNegative && all.put(Options.LOWER_BOUND.name(), "0") != null) {
      throw new InputException("--non-negative is --lower-bound 0; give one of them");
    }
    if (groupFile != null
        && all.put(Options.GROUPS.name(), Groups.read(groupFile).toString()) != null) {
      throw new InputException("give either --groups or --group-file");
    }
    return all;
  }
}
