package io.dcatalyst.launcher.cluster;

import io.dcatalyst.common.testing.Shared;
import io.dcatalyst.launcher.testing.Cli;
import io.dcatalyst.launcher.testing.Tool;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/** Machines that are network namespaces, on a switch in one more. They have no way out. */
final class Namespaces implements AutoCloseable {
  private static final String SWITCH = "switch";

  private final String prefix = "dcatalyst-" + UUID.randomUUID().toString().substring(0, 8) + "-";
  private final Tool tool;
  private final List<String> made = new ArrayList<>();

  Namespaces(Path folder) {
    tool = Tool.in(folder);
    List.of("ip", "ss", "nft").forEach(Tool::require);
    Cli first = tool.run("ip netns add", prefix + SWITCH);
    Shared.require(first.code() == 0, "no network namespace can be made: " + first.err());
    made.add(SWITCH);
  }

  /** They get the addresses 192.0.2.1 and so on. */
  void add(String... machines) {
    ip(SWITCH, "link add br0 up type bridge");
    for (String machine : machines) {
      tool.output("ip netns add", prefix + machine);
      made.add(machine);
      ip(SWITCH, "link add to-" + machine + " type veth peer name eth0 netns " + prefix + machine);
      ip(SWITCH, "link set to-" + machine + " master br0 up");
      ip(machine, "address add " + address(machine) + "/24 dev eth0");
      ip(machine, "link set eth0 up");
      ip(machine, "link set lo up");
    }
  }

  String address(String machine) {
    return "192.0.2." + made.indexOf(machine);
  }

  private void ip(String machine, String command) {
    tool.output("ip -netns", prefix + machine, command);
  }

  /** The words that put a command on a machine. */
  List<String> on(String machine, String... command) {
    List<String> words = new ArrayList<>(List.of("ip", "netns", "exec", prefix + machine));
    words.addAll(List.of(command));
    return words;
  }

  /** The chain's policy is to drop all that these rules do not accept. */
  void filter(String machine, String hook, String rules) {
    String chain = "type filter hook " + hook + " priority 0; policy drop; " + rules + ";";
    tool.output(on(machine, "nft", "add table ip site { chain " + hook + " { " + chain + " }; }"));
  }

  /** Whether a connection gets no answer at all, not even a refusal. */
  boolean isDropped(String from, String to, int port) {
    String dial = "exec 3<>/dev/tcp/" + address(to) + "/" + port;
    return tool.run(on(from, "timeout", "1", "bash", "-c", dial)).code() == 124;
  }

  String listeningPorts(String machine) {
    return tool.output(on(machine, "ss", "--no-header", "--listening", "--tcp", "--numeric"));
  }

  @Override
  public void close() {
    made.forEach(machine -> tool.run("ip netns delete", prefix + machine));
  }
}
