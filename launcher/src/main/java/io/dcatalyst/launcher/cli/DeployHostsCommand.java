package io.dcatalyst.launcher.cli;

import com.google.common.net.HostAndPort;
import io.dcatalyst.common.InputException;
import io.dcatalyst.launcher.cluster.Addresses;
import io.dcatalyst.launcher.cluster.RunningAgents;
import io.dcatalyst.launcher.deploy.Hosts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code dcatalyst deploy hosts}. */
@Command(
    name = "hosts",
    description = "A cluster file, and for each machine its certificates and its command.",
    customSynopsis = "dcatalyst deploy hosts [DATA] --hosts HOST:PORT,... [options] --out DIR",
    mixinStandardHelpOptions = true,
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class DeployHostsCommand implements Callable<Integer> {
  @Mixin private DeployOptions options;

  @Option(
      names = "--hosts",
      order = 0,
      split = "[,\\s]+",
      splitSynopsisLabel = ",",
      paramLabel = "HOST:PORT",
      description =
          "The agents in id order, as the others dial them. The default port is 7400. Say dial-out for one that opens no port.")
  private List<String> hosts = new ArrayList<>();

  @Option(
      names = "--cluster",
      order = 3,
      paramLabel = "FILE",
      description = "Take the agents, and any edges, from a cluster file instead.")
  private @Nullable Path cluster;

  @Override
  public Integer call() {
    if (hosts.isEmpty() == (cluster == null)) {
      throw new InputException(
          "name the agents in one way: --hosts site-a.example:7400,site-b.example:7400 or --cluster FILE");
    }
    if (cluster != null) {
      RunningAgents listed = RunningAgents.of(cluster);
      return deploy(listed.file().agents(), listed.file().edges());
    }
    Addresses addresses = new Addresses();
    Function<String, InputException> refusal = problem -> new InputException("--hosts: " + problem);
    hosts.forEach(host -> addresses.add(host, refusal));
    return deploy(addresses.list(refusal), null);
  }

  private int deploy(List<HostAndPort> agents, @Nullable List<int[]> edges) {
    return options.write(options.deployment(agents, edges), new Hosts(agents));
  }
}
