package io.dcatalyst.launcher.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.testing.Shared;
import io.dcatalyst.engine.testing.Optimum;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Holds runs with default settings to the reference optima. */
public final class Certified {
  private Certified() {}

  public static void assertOptimal(Path out, String dataSet) {
    double best = Optimum.withDefaults(dataSet).objective();
    Map<String, Object> result = Cli.json(out.resolve("result.json"));
    assertThat(result).containsEntry("status", "converged");
    assertThat(((Number) result.get("objective")).doubleValue())
        .isBetween(best * (1 - 1e-11), best * (1 + 1e-6));
  }

  /** Splits heart_scale among sites that differ in size, and of which most have one class only. */
  public static void splitUnevenly(List<Path> sites) {
    List<String> rows =
        Cli.read(Shared.dataSet("heart_scale"))
            .lines()
            .sorted(Comparator.comparing(row -> row.charAt(0)))
            .toList();
    int squares = sites.size() * sites.size();
    for (int id = 0; id < sites.size(); id++) {
      List<String> own =
          rows.subList(
              rows.size() * id * id / squares, rows.size() * (id + 1) * (id + 1) / squares);
      AtomicFiles.writeString(sites.get(id), String.join("\n", own) + "\n");
    }
  }
}
