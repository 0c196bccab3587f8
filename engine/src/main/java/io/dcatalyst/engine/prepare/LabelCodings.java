package io.dcatalyst.engine.prepare;

import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.Network;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Notices sites that seem to name the same classes differently, such as 0/1 and −1/+1. */
public final class LabelCodings {
  /** The key of the note among an outcome's texts. It is void if the rows came from one file. */
  public static final String NOTE = "label_codings";

  private static final String SAVED = "label-codings";
  private static final int MOST_LISTED = 6;

  private LabelCodings() {}

  /** If sites have several labels but none has all, keeps each one's count and its labels. */
  static void keep(List<double[]> labelsBySite, Memory memory) {
    int most = labelsBySite.stream().mapToInt(labels -> labels.length).max().orElse(0);
    if (most < 2
        || most == labelsBySite.stream().flatMapToDouble(Arrays::stream).distinct().count()) {
      return;
    }
    DoubleStream.Builder saved = DoubleStream.builder();
    for (double[] labels : labelsBySite) {
      saved.add(labels.length);
      Arrays.stream(labels).forEach(saved::add);
    }
    memory.once(SAVED, () -> saved.build().toArray());
  }

  public static Optional<String> note(
      Survey survey, List<String> classNames, Network network, Memory memory) {
    return memory
        .find(SAVED)
        .map(
            saved ->
                "No site has all "
                    + survey.labels().length
                    + " classes: "
                    + describe(saved, classNames, network)
                    + ". If these are different names for the same classes, relabel the files alike.");
  }

  private static String describe(double[] saved, List<String> classNames, Network network) {
    Map<String, List<Integer>> sites = new LinkedHashMap<>();
    for (int id = 0, at = 0; at < saved.length; id++) {
      double[] labels = Arrays.copyOfRange(saved, at + 1, at + 1 + (int) saved[at]);
      at += 1 + labels.length;
      if (labels.length > 0) {
        sites
            .computeIfAbsent(Survey.describe(labels, classNames), unused -> new ArrayList<>())
            .add(network.originalId(id));
      }
    }
    return sites.entrySet().stream()
        .limit(MOST_LISTED)
        .map(coding -> agents(coding.getValue()) + coding.getKey())
        .collect(Collectors.joining("; "));
  }

  private static String agents(List<Integer> ids) {
    String listed =
        ids.stream().limit(MOST_LISTED).map(String::valueOf).collect(Collectors.joining(", "));
    return ids.size() == 1
        ? "agent " + listed + " has "
        : "agents " + listed + (ids.size() > MOST_LISTED ? ", ..." : "") + " have ";
  }
}
