package io.dcatalyst.launcher.run;

import static io.dcatalyst.common.options.Section.OUTPUT;
import static io.dcatalyst.common.options.Section.PENALTY;
import static io.dcatalyst.common.options.Section.PLACEMENT;
import static io.dcatalyst.common.options.ValueType.choice;
import static io.dcatalyst.common.options.ValueType.duration;
import static io.dcatalyst.common.options.ValueType.path;
import static io.dcatalyst.common.options.ValueType.text;
import static io.dcatalyst.common.options.ValueType.whole;

import io.dcatalyst.common.data.Partition;
import io.dcatalyst.common.options.Option;
import io.dcatalyst.common.options.OptionTable;
import io.dcatalyst.common.options.Section;
import io.dcatalyst.common.options.ValueType;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/**
 * The options of a run that stay with the launcher. Declaring one here gives it a flag, a line of
 * help and a place in the Java API. {@link TrainRequest#options} has the values.
 */
public final class LaunchOptions {
  private static final OptionTable TABLE = new OptionTable();

  public static final Option<String> SHEET =
      TABLE.add(
          Section.DATA, "--sheet NAME", text(), "The sheet of a workbook. Default: the first.");
  public static final Option<String> QUERY =
      TABLE.add(
          Section.DATA,
          "--query SQL",
          text(),
          "Selects the rows, where DATA is jdbc:postgresql://HOST/NAME.");

  public static final Option<Path> GROUP_FILE =
      TABLE.add(
          PENALTY,
          "--group-file FILE",
          path(),
          "The groups from a file: one on each line, such as 1-5 8.");
  public static final Option<Boolean> NON_NEGATIVE =
      TABLE.flag(PENALTY, "--non-negative", "The same as --lower-bound 0.");

  /** The graph refuses a number that it cannot have. */
  public static final Option<Long> AGENTS =
      TABLE.add(
          Section.AGENTS,
          "--agents N",
          whole(Integer.MIN_VALUE, Integer.MAX_VALUE, "a whole number"),
          4L,
          "From 1 to 2,048. Default: 4.");

  public static final Option<String> TOPOLOGY =
      TABLE.add(
          Section.AGENTS,
          "--topology GRAPH",
          text(),
          "expander",
          "ring, path, star, grid, complete, expander (default), erdos-renyi:P, or a file with an"
              + " edge on each line.");
  public static final Option<String> WEIGHTS =
      TABLE.add(
          Section.AGENTS,
          "--weights RULE",
          text(),
          "metropolis",
          "metropolis (default), max-degree or laplacian.");
  public static final Option<Partition> PARTITION =
      TABLE.add(
          Section.AGENTS,
          "--partition RULE",
          ValueType.of(Partition::named),
          Partition.SHUFFLED,
          "shuffled (default), contiguous or by-label.");
  public static final Option<Duration> PEER_TIMEOUT =
      TABLE.add(
          Section.AGENTS,
          "--peer-timeout TIME",
          duration(),
          Duration.ofMinutes(5),
          "How long a missing neighbour is waited for, such as 30s. Default: 5m.");

  public static final Option<String> RUNTIME =
      TABLE.add(
          PLACEMENT,
          "--runtime KIND",
          choice("processes", "threads"),
          "processes",
          "processes (default): a JVM each, over gRPC. threads: one JVM, in memory.");
  public static final Option<String> AGENT_HEAP =
      TABLE.add(
          PLACEMENT,
          "--agent-heap SIZE",
          text().allowing(size -> size.matches("[1-9]\\d{0,8}[mMgG]"), "a size such as 512m or 4g"),
          "The heap of each local JVM, such as 4g. Default: a share of the memory.");
  public static final Option<Long> MAX_RESTARTS =
      TABLE.add(
          PLACEMENT,
          "--max-restarts N",
          whole(0, Integer.MAX_VALUE, "0 or more"),
          5L,
          "How often a local JVM that dies is restarted. Default: 5.");
  public static final Option<Path> CLUSTER =
      TABLE.add(
          PLACEMENT,
          "--cluster FILE",
          path(),
          "Use running agents, listed in this YAML file. Without DATA, each trains on its own --data.");
  public static final Option<Boolean> ATTACH =
      TABLE.flag(
          PLACEMENT,
          "--attach",
          "If the cluster has this very job from an earlier launcher, take it up.");

  public static final Option<Path> TEST =
      TABLE.add(OUTPUT, "--test FILE", path(), "Also score the model on this file.");
  public static final Option<Boolean> RESUME =
      TABLE.flag(OUTPUT, "--resume", "Go on from the checkpoints in --out.");
  public static final Option<Path> OUT =
      TABLE.add(OUTPUT, "--out DIR", path(), Path.of("dcatalyst-out"), "Default: dcatalyst-out.");

  private LaunchOptions() {}

  public static List<Option<?>> all() {
    return TABLE.all();
  }
}
