package io.dcatalyst.launcher.cli;

import com.google.common.base.Suppliers;
import com.google.common.collect.Iterables;
import com.google.common.net.HostAndPort;
import io.dcatalyst.agent.job.Job;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.common.io.InputFiles;
import io.dcatalyst.common.options.OptionValues;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.Section;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.launcher.cluster.ClusterGraphs;
import io.dcatalyst.launcher.data.Dealer;
import io.dcatalyst.launcher.deploy.Bundle;
import io.dcatalyst.launcher.deploy.DeploymentSpec;
import io.dcatalyst.launcher.deploy.NamedData;
import io.dcatalyst.launcher.deploy.SitePolicies;
import io.dcatalyst.launcher.deploy.Target;
import io.dcatalyst.launcher.deploy.Workload;
import io.dcatalyst.launcher.request.TrainOptions;
import io.dcatalyst.launcher.run.ClusterShape;
import io.dcatalyst.launcher.run.LaunchOptions;
import io.dcatalyst.launcher.tls.Authority;
import io.dcatalyst.tables.Source;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** What every target of {@code deploy} takes. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class DeployOptions {
  /** The options of {@code train} that go into the graph, or with the data. */
  private static final Set<Object> NOT_PASSED_ON =
      Set.of(
          LaunchOptions.AGENTS, LaunchOptions.TOPOLOGY, LaunchOptions.SHEET, LaunchOptions.QUERY);

  @Parameters(
      arity = "0..1",
      paramLabel = "DATA",
      description = "A LIBSVM file or a table that the launcher deals out.")
  private @Nullable String data;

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
  private List<String> sites = new ArrayList<>();

  @Option(
      names = "--policy",
      order = 2,
      paramLabel = "FILE",
      description =
          "The rules that every site starts with. Default: a commented policy, in force with --masked.")
  private @Nullable Path policy;

  @Option(names = "--insecure", order = 7, description = "Go without TLS.")
  private boolean insecure;

  @Mixin private AuthorityOptions authority;

  private Flags flags;
  private final Supplier<OptionValues> given = Suppliers.memoize(() -> flags.values());
  private final Supplier<TrainingSpec> spec =
      Suppliers.memoize(() -> TrainOptions.spec(given.get()));

  /** A deployment decides for itself where agents run and where results go. */
  @Spec(Spec.Target.MIXEE)
  void declare(CommandSpec command) {
    var options = new ArrayList<>(TrainOptions.WITH_REGRESSION);
    options.removeAll(TrainOptions.in(Section.PLACEMENT));
    options.removeAll(List.of(LaunchOptions.OUT, LaunchOptions.RESUME));
    flags = new Flags(command, options);
  }

  TrainingSpec spec() {
    return spec.get();
  }

  DeploymentSpec deployment(boolean keyless) {
    int agents = agents();
    if (policy != null && sites.isEmpty()) {
      throw new InputException("--policy guards sites' own data, and so needs --site-data");
    }
    check(given.get(), agents, keyless);
    ClusterShape asked = ClusterShape.of(given.get());
    return deployment(
        Topologies.create(asked.topology(), agents, asked.weights(), spec().get(Options.SEED)),
        keyless);
  }

  private int agents() {
    ClusterShape asked = ClusterShape.of(given.get());
    if (given.get().has(LaunchOptions.AGENTS)) {
      return asked.agents();
    }
    if (data != null && spec().has(Options.SITE_COLUMN)) {
      try (Dealer dealer = Dealer.of(List.of(named(data).open()), spec(), asked.partition())) {
        return dealer.sites().orElse(asked.agents());
      }
    }
    return sites.isEmpty() ? asked.agents() : sites.size();
  }

  private NamedData named(String location) {
    return new NamedData(
        location,
        given.get().find(LaunchOptions.SHEET).orElse(null),
        given.get().find(LaunchOptions.QUERY).orElse(null));
  }

  /** Without edges, {@code --topology} decides. */
  DeploymentSpec deployment(List<HostAndPort> agents, @Nullable List<int[]> edges) {
    check(given.get(), agents.size(), false);
    ClusterShape asked = ClusterShape.of(given.get());
    return deployment(ClusterGraphs.of(agents, edges, asked, spec().get(Options.SEED)), false);
  }

  private DeploymentSpec deployment(Topology graph, boolean keyless) {
    return new DeploymentSpec(
        graph,
        workload(),
        insecure || keyless
            ? null
            : authority.issuer(Authority::fresh, flags.commandLine().getErr()),
        insecure,
        policy != null
            ? SitePolicies.copiedFrom(policy)
            : SitePolicies.commented(spec().get(Options.MASKED) && data == null, !insecure));
  }

  private void check(OptionValues options, int agents, boolean keyless) {
    TrainingProgram.check(spec());
    Job.checkMinAgents(spec(), agents);
    Job.checkPeerTimeout(options.get(LaunchOptions.PEER_TIMEOUT));
    if (options.has(LaunchOptions.AGENTS) && options.get(LaunchOptions.AGENTS) != agents) {
      throw new InputException(
          "--agents " + options.get(LaunchOptions.AGENTS) + ": " + agents + " are listed");
    }
    if (!sites.isEmpty() && data != null) {
      throw new InputException("give DATA or --site-data, not both");
    }
    if (policy != null && data != null) {
      throw new InputException("a site with a --policy takes no DATA; give --site-data");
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
    if (options.has(LaunchOptions.QUERY)
        && Stream.concat(Stream.ofNullable(data), sites.stream()).noneMatch(Source::isDatabase)) {
      throw new InputException("--query is for a database, as DATA or --site-data");
    }
    if (data != null && !Source.isDatabase(data)) {
      InputFiles.requireReadable(Path.of(data));
    }
    options.find(LaunchOptions.TEST).ifPresent(InputFiles::requireReadable);
  }

  /** Passes on the options of {@code train} as they were typed. */
  private Workload workload() {
    List<String> options = new ArrayList<>();
    Map<String, Path> files = new LinkedHashMap<>();
    var typed = flags.typed();
    typed.keySet().removeAll(NOT_PASSED_ON);
    typed.forEach(
        (option, texts) -> {
          String flag = Iterables.getLast(option.flags());
          for (String text : texts) {
            switch (option.type().form()) {
              case NOTHING -> options.add(text.equals("true") ? flag : flag + "=false");
              case TEXT -> options.add(flag + "=" + text);
              case FILE -> files.put(flag, Path.of(text));
            }
          }
        });
    return new Workload(
        TrainOptions.command(spec()),
        data == null ? null : named(data),
        sites.stream().map(this::named).toList(),
        options,
        files);
  }

  int write(DeploymentSpec deployment, Target target) {
    Bundle bundle = new Bundle();
    List<String> steps = target.describe(deployment, bundle, out);
    bundle.requireRoomIn(out);
    bundle.write(out);
    PrintWriter printer = flags.commandLine().getOut();
    int agents = deployment.graph().size();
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
