package io.dcatalyst.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Splitter;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;

/**
 * Machines that are network namespaces, with no way out. Each has two links: a direct one, and one
 * through a {@code wirefilter}, which limits its rate and adds a quarter of the round trip in each
 * direction. So any two machines are a round trip apart.
 */
final class SlowNetwork implements AutoCloseable {
  static final int BYTES_PER_SECOND = 12_500_000;

  /** A router's queue, of a third of a second. */
  private static final int QUEUE_BYTES = 4_000_000;

  enum Link {
    DIRECT("direct"),
    SLOW("slow");

    private final String device;

    Link(String device) {
      this.device = device;
    }
  }

  private final String prefix = "dcatalyst-bench-" + ProcessHandle.current().pid() + "-";
  private final Commands commands;

  /** Short, since it holds sockets. */
  private final Path folder = Files.createTempDirectory("vde");

  private final List<String> namespaces = new CopyOnWriteArrayList<>();
  private final List<Process> processes = new CopyOnWriteArrayList<>();
  private final List<Process> filters = new ArrayList<>();

  SlowNetwork(Commands commands) throws IOException {
    this.commands = commands;
    // Namespaces outlive the process that made them, even after Ctrl-C.
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
  }

  /** Makes the machines 0 and up. */
  void build(int machines) throws IOException, InterruptedException {
    String hub = addNamespace("switch");
    for (Link link : Link.values()) {
      ip(hub, "link add " + link.device + " up type bridge");
    }
    for (int machine = 0; machine < machines; machine++) {
      String own = addNamespace(String.valueOf(machine));
      String bridge = "before" + machine;
      ip(own, "link set lo up");
      ip(hub, "link add " + bridge + " up type bridge");
      for (Link link : Link.values()) {
        String end = link.device + machine;
        ip(hub, "link add " + end + " type veth peer name " + link.device + " netns " + own);
        ip(hub, "link set " + end + " up master " + (link == Link.SLOW ? bridge : link.device));
        ip(own, "address add " + address(machine) + "/32 dev " + link.device);
        ip(own, "link set " + link.device + " up");
      }
      addFilter(hub, machine, bridge);
    }
  }

  private void addFilter(String hub, int machine, String bridge)
      throws IOException, InterruptedException {
    String near = "near" + machine;
    String far = "far" + machine;
    ip(hub, "tuntap add mode tap name " + near);
    ip(hub, "tuntap add mode tap name " + far);
    ip(hub, "link set " + near + " up txqueuelen 10000 master " + bridge);
    ip(hub, "link set " + far + " up txqueuelen 10000 master " + Link.SLOW.device);
    Path socket = folder.resolve(near);
    start(
        in(hub, "vde_switch", "--hub", "--tap", near, "--sock", socket.toString()),
        folder.resolve(near + ".log"));
    for (int tries = 0; !Files.exists(socket.resolve("ctl")); tries++) {
      if (tries == 200) {
        throw new IOException("vde_switch: " + Files.readString(folder.resolve(near + ".log")));
      }
      Thread.sleep(50);
    }
    filters.add(
        start(
            in(
                hub,
                "wirefilter",
                "-v",
                socket + ":tap://" + far,
                "-b",
                "" + BYTES_PER_SECOND,
                "-c",
                "" + QUEUE_BYTES),
            folder.resolve(far + ".log")));
  }

  static String address(int machine) {
    return "192.0.2." + (machine + 1);
  }

  /** Sends all traffic over these links, and makes TCP forget what it has learnt of the others. */
  void use(Link link) throws IOException, InterruptedException {
    for (int machine = 0; machine < filters.size(); machine++) {
      ip(prefix + machine, "route replace 192.0.2.0/24 dev " + link.device);
      ip(prefix + machine, "tcp_metrics flush all");
    }
  }

  void setRoundTrip(double millis) throws IOException {
    for (Process filter : filters) {
      filter.getOutputStream().write(("delay " + millis / 4 + "\n").getBytes(US_ASCII));
      filter.getOutputStream().flush();
    }
  }

  /** The words that run a command on a machine. */
  List<String> on(int machine, List<String> command) {
    return in(prefix + machine, command.toArray(String[]::new));
  }

  private static List<String> in(String namespace, String... command) {
    List<String> words = new ArrayList<>(List.of("ip", "netns", "exec", namespace));
    words.addAll(List.of(command));
    return words;
  }

  /** A process that ends with the network, if not before. */
  Process start(List<String> words, Path log) throws IOException {
    Process process =
        new ProcessBuilder(words).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    processes.add(process);
    return process;
  }

  static void stop(Process process) {
    process.destroyForcibly();
    process.onExit().completeOnTimeout(process, 10, TimeUnit.SECONDS).join();
  }

  /** All that a machine has sent on a link so far. */
  long bytesSent(int machine, Link link) throws IOException, InterruptedException {
    ip(prefix + machine, "-json -statistics link show " + link.device);
    return new ObjectMapper().readTree(commands.log().toFile()).at("/0/stats64/tx/bytes").asLong();
  }

  private String addNamespace(String name) throws IOException, InterruptedException {
    commands.time(List.of("ip", "netns", "add", prefix + name), Map.of(), 0);
    namespaces.add(prefix + name);
    return prefix + name;
  }

  private void ip(String namespace, String command) throws IOException, InterruptedException {
    commands.time(
        Splitter.on(' ').splitToList("ip -netns " + namespace + " " + command), Map.of(), 0);
  }

  @Override
  public synchronized void close() {
    processes.forEach(SlowNetwork::stop);
    try {
      for (String namespace : namespaces) {
        commands.time(List.of("ip", "netns", "delete", namespace), Map.of(), 0);
      }
      namespaces.clear();
      if (Files.exists(folder)) {
        MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
