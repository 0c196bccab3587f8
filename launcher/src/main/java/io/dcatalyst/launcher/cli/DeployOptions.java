package io.dcatalyst.launcher.cli;

import io.dcatalyst.agent.job.Job;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.launcher.deploy.Bundle;
import io.dcatalyst.launcher.deploy.DeploymentSpec;
import io.dcatalyst.launcher.deploy.Target;
import io.dcatalyst.launcher.deploy.Workload;
import io.dcatalyst.launcher.run.ClusterShape;
import io.dcatalyst.launcher.run.TrainingData;
import io.dcatalyst.launcher.tls.Authority;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** What every target of {@code deploy} takes. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class DeployOptions {
  /** Options of {@code train} that a deployment settles in its own way. */
  private static final Set<String> SETTLED = Set.of("--agents", "--topology", "--cluster", "--out");

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Parameters(
      arity = "0..1",
      paramLabel = "DATA",
      description = "A LIBSVM file that the launcher deals out.")
  private @Nullable Path data;

  @Option(
      names = "--out",
      order = 1,
      required = true,
      paramLabel = "DIR",
      description = "The folder to write.")
  private Path out;

  @Option(
      names = "--site-data",
      order = 2,
      paramLabel = "FILE",
      description = "An agent's own file, in place of DATA. Give it once for each agent, in order.")
  private List<Path> sites = new ArrayList<>();

  @Option(names = "--insecure", order = 7, description = "Go without TLS.")
  private boolean insecure;

  @Option(
      names = "--test",
      order = 70,
      paramLabel = "FILE",
      description = "Also score the model on this file.")
  private @Nullable Path test;

  @Mixin private AuthorityOptions authority;
  @Mixin private SettingsOptions settings;
  @Mixin private LayoutOptions layout;

  TrainingSpec spec() {
    return settings.spec();
  }

  DeploymentSpec plan(boolean keyless) {
    boolean counted = layout.agentsGiven() || sites.isEmpty();
    return plan(counted ? layout.layout().agents() : sites.size(), null, keyless);
  }

  /** Without edges, {@code --topology} decides. */
  DeploymentSpec plan(int agents, @Nullable List<int[]> edges, boolean keyless) {
    check(agents, keyless);
    ClusterShape asked = layout.layout();
    Topology graph =
        edges != null
            ? Topologies.fromEdges(agents, edges, asked.weights())
            : Topologies.create(
                asked.topology(), agents, asked.weights(), spec().get(Options.SEED));
    return new DeploymentSpec(
        graph,
        workload(),
        insecure || keyless ? null : authority.issuer(Authority::fresh),
        insecure);
  }

  private void check(int agents, boolean keyless) {
    TrainingProgram.check(spec());
    Job.checkPeerTimeout(layout.peerTimeout());
    if (layout.agentsGiven() && layout.layout().agents() != agents) {
      throw new InputException(
          "--agents " + layout.layout().agents() + ": " + agents + " are listed");
    }
    if (!sites.isEmpty() && data != null) {
      throw new InputException("give DATA or --site-data, not both");
    }
    if (!sites.isEmpty() && sites.size() != agents) {
      throw new InputException(
          "--site-data is needed once for each of the "
              + agents
              + " agents, not "
              + sites.size()
              + " times");
    }
    if ((insecure && keyless) || ((insecure || keyless) && authority.hasAuthority())) {
      throw new InputException("--insecure, --keyless and --authority exclude each other");
    }
    for (Path file : new @Nullable Path[] {data, test}) {
      if (file != null) {
        TrainingData.requireReadable(file);
      }
    }
  }

  /** Passes on the options of {@code train} as they were typed. */
  private Workload workload() {
    CommandSpec train = CommandSpec.forAnnotatedObject(new TrainCommand());
    List<String> options = new ArrayList<>();
    Map<String, Path> files = new LinkedHashMap<>();
    for (OptionSpec option : command.commandLine().getParseResult().matchedOptionsSet()) {
      String name = option.longestName();
      if (train.findOption(name) == null || SETTLED.contains(name)) {
        continue;
      }
      if (option.arity().max() == 0) {
        options.add(option.stringValues().contains("false") ? name + "=false" : name);
      } else if (Set.of("FILE", "MODEL").contains(option.paramLabel())) {
        option.originalStringValues().forEach(value -> files.put(name, Path.of(value)));
      } else {
        option.originalStringValues().forEach(value -> options.add(name + "=" + value));
      }
    }
    return new Workload(data, sites, options, files);
  }

  int write(DeploymentSpec plan, Target target) {
    Bundle bundle = new Bundle();
    List<String> steps = target.describe(plan, bundle, out);
    bundle.requireRoomIn(out);
    bundle.write(out);
    PrintWriter printer = command.commandLine().getOut();
    int agents = plan.graph().size();
    printer.println(
        "Wrote "
            + out
            + ": "
            + agents
            + (agents == 1 ? " agent, " : " agents, ")
            + (insecure ? "without TLS" : "with mutual TLS")
            + ". Run:");
    printer.println();
    steps.forEach(step -> printer.println("  " + step));
    return ExitCode.OK;
  }
}
