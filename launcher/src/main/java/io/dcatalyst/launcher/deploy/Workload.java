package io.dcatalyst.launcher.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.common.model.ModelFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a deployment trains: the launcher's data, or the sites', or with neither the demo.
 *
 * @param command {@code train} or {@code regress}
 * @param sites a file for each agent, or none
 * @param options of {@code train}, each one word
 * @param files the options of {@code train} that name a file, such as {@code --test}
 */
public record Workload(
    String command,
    @Nullable NamedData data,
    List<NamedData> sites,
    List<String> options,
    Map<String, Path> files) {

  /** Reads every file once, for its checksum. */
  Packed pack() {
    Map<String, Input> named = new LinkedHashMap<>();
    if (data != null) {
      named.put("", Input.of(data, ""));
    }
    Set<Input> inputs = new LinkedHashSet<>(named.values());
    files.forEach(
        (option, file) -> {
          boolean isModel = option.equals("--init");
          Input input = Input.of(isModel ? ModelFiles.locate(file) : file, folderOf(option));
          named.put(option + "=", input);
          inputs.add(input);
          Path description = ModelFiles.descriptionOf(input.source());
          if (isModel && Files.isRegularFile(description)) {
            inputs.add(Input.of(description, folderOf(option)));
          }
        });
    return new Packed(
        this, named, List.copyOf(inputs), sites.stream().map(site -> Input.of(site, "")).toList());
  }

  /** No copy's name has a plus sign, so DATA is never in the way. */
  private static String folderOf(String option) {
    return "+" + option.substring("--".length()) + "/";
  }

  /**
   * A workload whose files travel with it.
   *
   * @param named the files on the launcher's command line, each by what stands before its path
   * @param inputs all of the launcher's files
   */
  record Packed(
      Workload workload, Map<String, Input> named, List<Input> inputs, List<Input> sites) {
    boolean hasFiles() {
      return !inputs.isEmpty() || !sites.isEmpty();
    }

    /** For the agents, which all read their files in one way. */
    List<String> siteOptions() {
      return sites.isEmpty() ? List.of() : workload.sites().get(0).optionsOfCopy();
    }

    /** For a launcher that finds its files in this folder. */
    List<String> command(String cluster, String folder) {
      boolean demo = workload.data() == null && sites.isEmpty();
      List<String> words = new ArrayList<>(List.of(demo ? "demo" : workload.command()));
      named.forEach((before, input) -> words.add(before + folder + "/" + input.name()));
      words.addAll(List.of("--cluster=" + cluster, "--attach", "--out=out"));
      if (workload.data() != null) {
        words.addAll(workload.data().optionsOfCopy());
      }
      words.addAll(workload.options());
      return words;
    }

    /** Changes with whatever makes the job another one. */
    String jobStamp(Topology graph) {
      List<String> words = command("", "");
      words.removeIf(
          word ->
              word.equals("--resume")
                  || word.matches("--(peer-timeout|step-timeout|min-agents)=.*"));
      words.add(graph.size() + Arrays.deepToString(graph.edges().toArray()));
      return stamp(String.join("\n", words));
    }

    /** Changes with any of the files, and with {@code more}. */
    String stamp(String more) {
      Hasher hasher = Hashing.sha256().newHasher().putString(more, UTF_8);
      inputs.forEach(input -> hasher.putString(input.name() + input.sha256(), UTF_8));
      sites.forEach(site -> hasher.putString(site.sha256(), UTF_8));
      siteOptions().forEach(option -> hasher.putString(option, UTF_8));
      return hasher.hash().toString().substring(0, 12);
    }
  }
}
