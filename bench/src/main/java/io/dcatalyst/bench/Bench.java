package io.dcatalyst.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Runs the sections that are named after the data folder, or all. */
public final class Bench {
  private Bench() {}

  private interface Section {
    void run(DataFiles files) throws Exception;
  }

  public static void main(String[] arguments) throws Exception {
    Map<String, Section> sections = new LinkedHashMap<>();
    sections.put("rounds", Rounds::narrow);
    sections.put("wide-rounds", WideRounds::onRing);
    sections.put("wide-heap", WideRounds::heap);
    sections.put("wide-clicks", WideSeconds::clicks);
    sections.put("wide-more-clicks", WideSeconds::moreClicks);
    sections.put("wide-spark", WideSeconds::spark);
    sections.put("wide-classes", WideSeconds::classes);
    sections.put("seconds", Seconds::run);
    sections.put("digits", Seconds::digits);
    sections.put("network", NetworkSeconds::run);
    sections.put("kernels", KernelRatios::run);
    sections.put("growth", Growth::run);
    sections.put("multiclass", Multiclass::run);
    sections.put("tables", TableSeconds::run);
    sections.put("regress", RegressSeconds::run);
    List<String> chosen = new ArrayList<>();
    for (String name : List.of(arguments).subList(1, arguments.length)) {
      List<String> parts =
          sections.keySet().stream().filter(part -> part.startsWith(name + "-")).toList();
      chosen.addAll(sections.containsKey(name) || parts.isEmpty() ? List.of(name) : parts);
    }
    if (!sections.keySet().containsAll(chosen)) {
      System.err.println("error: the sections are " + String.join(", ", sections.keySet()));
      System.exit(2);
    }
    DataFiles files = new DataFiles(Path.of(arguments[0]), Path.of("bench/target/work"));
    for (String name : chosen.isEmpty() ? sections.keySet() : chosen) {
      System.out.println("## " + name + "\n");
      Objects.requireNonNull(sections.get(name)).run(files);
    }
  }
}
