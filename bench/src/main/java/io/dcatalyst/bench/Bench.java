package io.dcatalyst.bench;

import java.nio.file.Path;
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
    sections.put("wide", Rounds::wide);
    sections.put("seconds", Seconds::run);
    sections.put("kernels", KernelRatios::run);
    sections.put("growth", Growth::run);
    sections.put("multiclass", Multiclass::run);
    sections.put("tables", TableSeconds::run);
    List<String> chosen = List.of(arguments).subList(1, arguments.length);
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
