package io.dcatalyst.launcher.request;

import static io.dcatalyst.launcher.run.LaunchOptions.AGENTS;
import static io.dcatalyst.launcher.run.LaunchOptions.AGENT_HEAP;
import static io.dcatalyst.launcher.run.LaunchOptions.ATTACH;
import static io.dcatalyst.launcher.run.LaunchOptions.CLUSTER;
import static io.dcatalyst.launcher.run.LaunchOptions.GROUP_FILE;
import static io.dcatalyst.launcher.run.LaunchOptions.MAX_RESTARTS;
import static io.dcatalyst.launcher.run.LaunchOptions.NON_NEGATIVE;
import static io.dcatalyst.launcher.run.LaunchOptions.RUNTIME;
import static io.dcatalyst.launcher.run.LaunchOptions.TEST;
import static io.dcatalyst.launcher.run.LaunchOptions.TOPOLOGY;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.options.Groups;
import io.dcatalyst.common.options.Option;
import io.dcatalyst.common.options.OptionValues;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.Section;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.regression.Study;
import io.dcatalyst.launcher.cluster.RunningAgents;
import io.dcatalyst.launcher.data.UserData;
import io.dcatalyst.launcher.run.LaunchOptions;
import io.dcatalyst.launcher.run.Placement;
import io.dcatalyst.launcher.run.TrainRequest;
import io.dcatalyst.launcher.run.TrainingData;
import io.dcatalyst.launcher.run.local.LocalProcesses;
import io.dcatalyst.launcher.run.local.LocalThreads;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The options that {@code train} takes, and the request that their values make. */
public final class TrainOptions {
  public static final List<Option<?>> ALL =
      in(
          Section.DATA,
          Section.MODEL,
          Section.PENALTY,
          Section.SELECTION,
          Section.METHOD,
          Section.AGENTS,
          Section.PLACEMENT,
          Section.OUTPUT);

  /** For what can run either {@code train} or {@code regress}. */
  public static final List<Option<?>> WITH_REGRESSION = in(Section.values());

  public static final List<Option<?>> OF_REGRESS =
      WITH_REGRESSION.stream()
          .filter(option -> Study.takes(option) && !option.equals(TEST))
          .toList();

  private TrainOptions() {}

  /** The command that runs such a job. */
  public static String command(TrainingSpec spec) {
    return spec.has(Options.FORMULA) ? "regress" : "train";
  }

  /** The job's and the launcher's options in these sections. */
  public static List<Option<?>> in(Section... sections) {
    List<Section> wanted = List.of(sections);
    return Stream.concat(Options.all().stream(), LaunchOptions.all().stream())
        .filter(option -> wanted.contains(option.section()))
        .toList();
  }

  /** Refuses options that do not go together. {@code notes} takes sentences for the user. */
  public static TrainRequest request(
      OptionValues given, @Nullable TrainingData data, Consumer<String> notes) {
    given.find(TEST).ifPresent(test -> UserData.of(test).kept());
    return new TrainRequest(data, spec(given), given, placement(given, notes));
  }

  /** The job's options, with those that the launcher spells out for it. */
  public static TrainingSpec spec(OptionValues given) {
    TrainingSpec spec = TrainingSpec.of(given);
    if (spec.has(Options.FORMULA) && given.has(TEST)) {
      throw new InputException("--test is for train; score a regression with dcatalyst predict");
    }
    if (given.get(NON_NEGATIVE)) {
      if (given.has(Options.LOWER_BOUND)) {
        throw new InputException("--non-negative is --lower-bound 0; give one of them");
      }
      spec = spec.with(Options.LOWER_BOUND, 0.0);
    }
    if (given.has(GROUP_FILE)) {
      if (given.has(Options.GROUPS)) {
        throw new InputException("give either --groups or --group-file");
      }
      spec = spec.with(Options.GROUPS, Groups.read(given.get(GROUP_FILE)));
    }
    return spec;
  }

  private static Placement placement(OptionValues given, Consumer<String> notes) {
    if (given.has(CLUSTER)) {
      return runningAgents(given, notes);
    }
    if (given.get(ATTACH)) {
      throw new InputException(
          "--attach is for a --cluster; to go on with a local run use --resume");
    }
    if (given.get(RUNTIME).equals("processes")) {
      return LocalProcesses.placement(given);
    }
    if (given.has(AGENT_HEAP)) {
      throw new InputException(
          "--agent-heap is for --runtime processes; size this JVM with JAVA_OPTS=-Xmx"
              + given.get(AGENT_HEAP));
    }
    return LocalThreads.PLACEMENT;
  }

  private static Placement runningAgents(OptionValues given, Consumer<String> notes) {
    for (Option<?> local : List.of(RUNTIME, AGENT_HEAP, MAX_RESTARTS)) {
      if (given.has(local)) {
        throw new InputException(local + " is for local agents, and cannot go with --cluster");
      }
    }
    Path file = given.get(CLUSTER);
    RunningAgents agents = RunningAgents.of(file);
    int listed = agents.file().agents().size();
    if (given.has(AGENTS) && given.get(AGENTS) != listed) {
      throw new InputException("--agents " + given.get(AGENTS) + ": " + file + " lists " + listed);
    }
    if (given.has(TOPOLOGY) && agents.file().edges() != null) {
      notes.accept("--topology is not used, since " + file + " has edges");
    }
    return given.get(ATTACH) ? agents.attaching() : agents;
  }
}
