package io.dcatalyst.launcher.deploy;

import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.launcher.testing.Cli;
import io.dcatalyst.launcher.testing.Tool;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The installed kubectl, kept away from whatever cluster its user has set up. */
final class Kubectl implements AutoCloseable {
  /** Bound and never listening, so that a call to it is refused at once. */
  private final Socket nowhere = new Socket();

  private final Path scratch;
  private final Tool tool;

  Kubectl(Path scratch) throws IOException {
    Tool.require("kubectl");
    this.scratch = scratch;
    nowhere.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    Path config = scratch.resolve("kubeconfig");
    AtomicFiles.writeString(
        config,
        """
        current-context: none
        contexts: [{name: none, context: {cluster: none}}]
        clusters: [{name: none, cluster: {server: "http://127.0.0.1:%d"}}]
        """
            .formatted(nowhere.getLocalPort()));
    tool = new Tool(scratch, Map.of("KUBECONFIG", config.toString()));
  }

  Map<String, String> environment() {
    return tool.environment();
  }

  List<Tree> kustomize(Path folder) throws IOException {
    boolean before121 = tool.output("kubectl version --client").contains("Minor:\"20\"");
    Path source =
        before121 && folder.toString().contains("overlays") ? inOldSpelling(folder) : folder;
    return Tree.documents(tool.output("kubectl kustomize", source));
  }

  /** Debian 12 has a kubectl whose kustomize knows bases and patches by other names. */
  private Path inOldSpelling(Path overlay) throws IOException {
    Path copy = Files.createTempDirectory(scratch, "overlay");
    String base = copy.relativize(overlay.resolve("../../base").normalize()).toString();
    try (Stream<Path> files = Files.list(overlay)) {
      for (Path file : files.toList()) {
        AtomicFiles.writeString(
            copy.resolve(file.getFileName()),
            Cli.read(file)
                .replace("resources:\n  - ../../base", "bases: [" + base + "]\nresources:")
                .replace("patches:\n  - path:", "patchesStrategicMerge:\n  -"));
      }
    }
    return copy;
  }

  @Override
  public void close() throws IOException {
    nowhere.close();
  }
}
