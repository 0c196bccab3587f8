package io.dcatalyst.launcher.deploy;

import com.google.common.net.HostAndPort;
import io.dcatalyst.agent.tls.Identity;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.ShellWords;
import io.dcatalyst.launcher.cluster.Addresses;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A kustomization: the agents are a StatefulSet, and the launcher is a Job.
 *
 * @param name starts the name of every object
 */
public record Kubernetes(Containers containers, String name) implements Target {
  private static final String WORK = "/work";
  private static final String CLUSTER_FILE = "/etc/dcatalyst/cluster/cluster.yaml";

  /** Of a ConfigMap or a Secret. */
  private static final int MAX_OBJECT_BYTES = 1 << 20;

  /**
   * A plain {@code kubectl apply} repeats each object, with Base64, in an annotation of 256 KiB.
   */
  private static final int MAX_ANNOTATED_BYTES = 160 << 10;

  /** A certificate and a key, if an RSA authority with a long name has signed. */
  private static final int MOST_BYTES_PER_AGENT = 2000;

  public Kubernetes {
    Containers.checkName(name);
  }

  @Override
  public List<String> describe(DeploymentSpec deployment, Bundle bundle, Path out) {
    List<HostAndPort> addresses =
        IntStream.range(0, deployment.size())
            .mapToObj(
                id -> HostAndPort.fromParts(pod(id) + "." + name + "-agent", Addresses.USUAL_PORT))
            .toList();
    String clusterFile = deployment.clusterFile(addresses, Containers.TLS);
    int largest = largestObject(deployment, clusterFile);
    Workload.Packed packed = deployment.workload().pack();
    bundle.add("cluster.yaml", clusterFile);
    String unused = Folders.addCertificates(deployment, bundle, addresses);
    Folders.addInputs(deployment, packed, bundle);

    List<Map<String, Object>> uploads = uploads(packed);
    Map<String, Object> values = values(deployment, packed);
    values.put("uploads", uploads);
    List<String> files =
        new ArrayList<>(
            List.of("kustomization.yaml", "agents.yaml", "launcher.yaml", "network.yaml"));
    files.addAll(List.of("shell.yaml", "shell.sh", "download.sh"));
    if (deployment.isKeyless()) {
      files.add("seed.yaml");
      bundle.add(".gitattributes", "*.sh text eol=lf\n");
    }
    if (!uploads.isEmpty()) {
      files.add("upload.sh");
    }
    files.forEach(file -> bundle.add(file, Templates.fill(file, values)));

    List<String> steps = Folders.addPolicies(deployment, bundle, out);
    String apply =
        largest > MAX_ANNOTATED_BYTES ? "kubectl apply --server-side -k " : "kubectl apply -k ";
    steps.add(apply + ShellWords.join(List.of(out.toString())));
    if (!uploads.isEmpty()) {
      steps.add(script(out, "upload.sh"));
    }
    steps.add("kubectl wait --for=condition=complete --timeout=1h job/" + name + "-launcher");
    steps.add(script(out, "download.sh") + "    # writes out/model.txt");
    return steps;
  }

  private static int largestObject(DeploymentSpec deployment, String clusterFile) {
    int keys = deployment.issuer() == null ? 0 : deployment.size() * MOST_BYTES_PER_AGENT;
    if (keys > MAX_OBJECT_BYTES) {
      throw new InputException(
          "a Secret of 1 MiB holds the keys of "
              + MAX_OBJECT_BYTES / MOST_BYTES_PER_AGENT
              + " agents; for more, use --keyless");
    }
    if (clusterFile.length() > MAX_OBJECT_BYTES - 1024) {
      throw new InputException(
          "the graph does not fit a ConfigMap of 1 MiB; choose a sparser --topology");
    }
    return Math.max(keys, clusterFile.length());
  }

  private Map<String, Object> values(DeploymentSpec deployment, Workload.Packed packed) {
    Map<String, Object> values = deployment.modes();
    values.put("name", name);
    values.put("policies", deployment.containersHavePolicies());
    values.put("size", deployment.size());
    values.put("stamp", packed.stamp(""));
    values.put("image", Templates.quote(containers.image()));
    values.put("imageUid", Containers.UID);
    values.put("memoryMib", containers.memoryMib());
    values.put("requestMib", containers.memoryMib() / 2);
    values.put("agentLabels", labels("agent"));
    values.put("launcherLabels", labels("launcher"));
    values.put(
        "agents",
        IntStream.range(0, deployment.size()).mapToObj(id -> agent(deployment, id)).toList());
    values.put("agentPod", agentPod(deployment, packed));
    values.put("launcherPod", launcherPod(deployment, packed));
    return values;
  }

  private Map<String, Object> agent(DeploymentSpec deployment, int id) {
    int[] neighbours = deployment.graph().neighbours(id);
    return Map.of(
        "identity", Identity.agent(id).name(),
        "pod", pod(id),
        "selector", selector(id),
        "alone", neighbours.length == 0,
        "neighbours", Arrays.stream(neighbours).mapToObj(this::selector).toList());
  }

  private Map<String, Object> agentPod(DeploymentSpec deployment, Workload.Packed packed) {
    List<String> args = new ArrayList<>(Containers.agentCommand(deployment, packed));
    args.add("--health=0.0.0.0:7401");
    if (!packed.sites().isEmpty()) {
      args.add("--data=" + Containers.STATE + "/" + folder(packed) + "/site");
      args.addAll(packed.siteOptions());
    }
    Map<String, Object> pod =
        pod(deployment, args, packed.sites().stream().mapToLong(Input::bytes).max().orElse(-1));
    pod.putAll(Map.of("member", "$(POD_NAME)", "volume", "state", "home", Containers.STATE));
    return pod;
  }

  private Map<String, Object> launcherPod(DeploymentSpec deployment, Workload.Packed packed) {
    List<String> args = packed.command(CLUSTER_FILE, folder(packed));
    if (args.stream().noneMatch(word -> word.startsWith("--peer-timeout="))) {
      // Time for a drain, or for an operator to declare a dead node out of service.
      args.add("--peer-timeout=1h");
    }
    long bytes = packed.inputs().stream().mapToLong(Input::bytes).sum();
    Map<String, Object> pod = pod(deployment, args, packed.hasFiles() ? bytes : -1);
    pod.putAll(Map.of("member", Identity.LAUNCHER.name(), "volume", "work", "home", WORK));
    return pod;
  }

  /** The size of the upload is negative if there is none. */
  private Map<String, Object> pod(DeploymentSpec deployment, List<String> args, long uploadBytes) {
    Map<String, Object> pod = new HashMap<>();
    pod.put("args", Templates.list(args, 12));
    pod.put("awaits", uploadBytes >= 0);
    pod.put("prepares", uploadBytes >= 0 || deployment.isKeyless());
    // Rows, checkpoints and a model each fit in memory.
    pod.put("storageGib", 1 + (Math.max(0, uploadBytes) >> 30) + (containers.memoryMib() >> 9));
    return pod;
  }

  private List<Map<String, Object>> uploads(Workload.Packed packed) {
    List<Map<String, Object>> uploads = new ArrayList<>();
    for (int id = 0; id < packed.sites().size(); id++) {
      Input site = packed.sites().get(id);
      String folder = Containers.STATE + "/" + folder(packed);
      uploads.add(
          upload(
              "pod/" + pod(id),
              folder,
              List.of(file(Folders.ofSite(id, site), site, folder + "/site"))));
    }
    // The launcher is let go last, even with no file, so that no upload counts as an agent's
    // silence.
    if (packed.hasFiles()) {
      String folder = WORK + "/" + folder(packed);
      List<Map<String, String>> files =
          packed.inputs().stream()
              .map(input -> file(Folders.ofInput(input), input, folder + "/" + input.name()))
              .toList();
      uploads.add(upload("job/" + name + "-launcher", folder, files));
    }
    return uploads;
  }

  private static Map<String, Object> upload(
      String target, String folder, List<Map<String, String>> files) {
    return Map.of("target", target, "folder", folder, "files", files);
  }

  private static Map<String, String> file(String path, Input input, String destination) {
    return Map.of("path", path, "sha256", input.sha256(), "destination", destination);
  }

  /** Named for its content, so that a volume's older data is never taken for it. */
  private static String folder(Workload.Packed packed) {
    return "data/" + packed.stamp("");
  }

  private String pod(int id) {
    return name + "-" + Identity.agent(id).name();
  }

  private String selector(int id) {
    return "{matchLabels: {statefulset.kubernetes.io/pod-name: " + pod(id) + "}}";
  }

  private String labels(String component) {
    return "{app.kubernetes.io/name: dcatalyst, app.kubernetes.io/instance: "
        + Templates.quote(name)
        + ", app.kubernetes.io/component: "
        + component
        + "}";
  }

  private static String script(Path out, String file) {
    return ShellWords.join(List.of("sh", out.resolve(file).toString()));
  }
}
