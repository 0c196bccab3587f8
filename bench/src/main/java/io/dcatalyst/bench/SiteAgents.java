package io.dcatalyst.bench;

import static java.util.stream.Collectors.joining;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.dcatalyst.bench.Commands.Run;
import io.dcatalyst.bench.SlowNetwork.Link;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** An agent with a file of its own on each machine from 1 on. Machine 0 is the analyst's. */
final class SiteAgents implements AutoCloseable {
  private static final int DESK = 0;

  private final SlowNetwork network;
  private final Commands commands;
  private final List<Path> files;
  private final Path folder;
  private final List<Process> processes = new ArrayList<>();

  SiteAgents(SlowNetwork network, Commands commands, List<Path> files) {
    this.network = network;
    this.commands = commands;
    this.files = files;
    folder = commands.files().work().resolve("sites");
  }

  /** Starts the agents, with mutual TLS, and a {@link LinkProbe} beside each. */
  void start() throws IOException, InterruptedException {
    if (Files.exists(folder)) {
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    }
    String hosts = hosts().stream().map(host -> host + ":7400").collect(joining(","));
    commands.time(
        List.of("./dcatalyst", "deploy", "hosts", "--hosts", hosts, "--out", folder.toString()),
        Map.of(),
        0);
    for (int site = 0; site < files.size(); site++) {
      Path own = folder.resolve("agent-" + site);
      String data = files.get(site).toString();
      List<String> agent =
          List.of(
              "./dcatalyst",
              "agent",
              "--listen",
              "0.0.0.0:7400",
              "--data",
              data,
              "--threads",
              "1",
              "--tls",
              own + "/certs",
              "--state",
              own + "/state");
      processes.add(network.start(network.on(site + 1, agent), own.resolve("agent.log")));
      List<String> probe = LinkProbe.command("serve", List.of(data));
      processes.add(network.start(network.on(site + 1, probe), own.resolve("probe.log")));
    }
  }

  private List<String> hosts() {
    return IntStream.rangeClosed(1, files.size()).mapToObj(SlowNetwork::address).toList();
  }

  /** A whole command of {@code dcatalyst}, with all traffic on these links. */
  Run run(Link link, List<String> job) throws IOException, InterruptedException {
    List<String> words = new ArrayList<>(List.of("./dcatalyst"));
    words.addAll(job);
    words.addAll(List.of("--cluster", folder.resolve("cluster.yaml").toString()));
    words.addAll(List.of("--out", commands.files().out().toString()));
    network.use(link);
    double seconds = commands.time(network.on(DESK, words), Map.of(), 0);
    return new Run(commands.result(), seconds);
  }

  /** By site, so far. */
  long[] bytesSent(Link link) throws IOException, InterruptedException {
    long[] bytes = new long[files.size()];
    for (int site = 0; site < bytes.length; site++) {
      bytes[site] = network.bytesSent(site + 1, link);
    }
    return bytes;
  }

  /** What {@link LinkProbe} finds from the analyst's machine to the first site. */
  double probe(String action) throws IOException, InterruptedException {
    return probe(DESK, action, hosts().subList(0, 1));
  }

  /** The seconds in which the first site gets all the others' files. */
  double copy() throws IOException, InterruptedException {
    return probe(1, "copy", hosts().subList(1, files.size()));
  }

  private double probe(int machine, String action, List<String> hosts)
      throws IOException, InterruptedException {
    network.use(Link.SLOW);
    commands.time(network.on(machine, LinkProbe.command(action, hosts)), Map.of(), 0);
    return Double.parseDouble(Files.readString(commands.log()).strip());
  }

  @Override
  public void close() {
    processes.forEach(SlowNetwork::stop);
  }
}
