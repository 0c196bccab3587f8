package io.dcatalyst.engine.prepare;

import io.dcatalyst.engine.host.Memory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Notices sites that seem to name the same classes differently, such as 0/1 and −1/+1. */
public final class LabelCodings {
  /** The key of the note among an outcome's texts. It is void if the rows came from one file. */
  public static final String NOTE = "label_codings";

  private static final String SAVED = "label-codings";
  private static final int MOST_LISTED = 6;

  private LabelCodings() {}

  /**
   * Unless the sites with the most labels agree, keeps that count, and each one's id and labels.
   */
  static void keep(List<double[]> labelsBySite, Memory memory) {
    int most = labelsBySite.stream().mapToInt(labels -> labels.length).max().orElse(0);
    int[] fullest =
        IntStream.range(0, labelsBySite.size())
            .filter(id -> labelsBySite.get(id).length == most)
            .toArray();
    double[] first = labelsBySite.get(fullest[0]);
    if (most < 2
        || Arrays.stream(fullest).allMatch(id -> Arrays.equals(labelsBySite.get(id), first))) {
      return;
    }
    DoubleStream.Builder saved = DoubleStream.builder().add(most);
    for (int id : fullest) {
      saved.add(id);
      Arrays.stream(labelsBySite.get(id)).forEach(saved::add);
    }
    memory.once(SAVED, () -> saved.build().toArray());
  }

  public static Optional<String> note(Survey survey, Memory memory) {
    return memory
        .find(SAVED)
        .map(
            saved ->
                "No site has all "
                    + survey.labels().length
                    + " classes: "
                    + describe(saved)
                    + ". If these are different names for the same classes, relabel the files alike.");
  }

  private static String describe(double[] saved) {
    int count = (int) saved[0];
    Map<String, List<Integer>> sites = new LinkedHashMap<>();
    for (int at = 1; at < saved.length; at += 1 + count) {
      String labels = Survey.describe(Arrays.copyOfRange(saved, at + 1, at + 1 + count));
      sites.computeIfAbsent(labels, unused -> new ArrayList<>()).add((int) saved[at]);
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
