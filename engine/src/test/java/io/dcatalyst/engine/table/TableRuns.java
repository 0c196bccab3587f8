package io.dcatalyst.engine.table;

import com.google.common.base.Splitter;
import io.dcatalyst.common.frame.DataFrame;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.table.MemoryTable;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.engine.host.Host;
import io.dcatalyst.engine.host.MemoryCluster;
import io.dcatalyst.engine.host.Outcome;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Jobs on small tables, an agent for each. */
final class TableRuns {
  private TableRuns() {}

  /** With the target y, and other options as pairs of a name and a value. */
  static TrainingSpec spec(Object... options) {
    Map<String, String> text = new TreeMap<>(Map.of("target", "y"));
    for (int i = 0; i < options.length; i += 2) {
      text.put(options[i].toString(), options[i + 1].toString());
    }
    return TrainingSpec.fromText(text);
  }

  /** From a header and rows, with commas in them. */
  static Map<String, List<String>> table(String... lines) {
    List<List<String>> cells = Arrays.stream(lines).map(Splitter.on(',')::splitToList).toList();
    Map<String, List<String>> columns = new LinkedHashMap<>();
    for (String name : cells.get(0)) {
      int at = columns.size();
      columns.put(name, cells.stream().skip(1).map(row -> row.get(at)).toList());
    }
    return columns;
  }

  /** Site i is called "site-i". */
  static List<DataFrame> frames(TrainingSpec spec, List<? extends Map<String, ?>> sites) {
    return IntStream.range(0, sites.size())
        .mapToObj(
            id ->
                DataFrame.of(
                    new MemoryTable("site-" + id, sites.get(id)),
                    TableJob.columns(spec).orElseThrow()))
        .toList();
  }

  static <T> List<T> run(int agents, Function<Host, T> program) {
    return MemoryCluster.run(Topologies.create("complete", agents, "metropolis", 0), program);
  }

  static Outcome train(TrainingSpec spec, List<? extends Map<String, ?>> sites) {
    List<DataFrame> frames = frames(spec, sites);
    return run(
            frames.size(), host -> TrainingProgram.run(spec, frames.get(host.network().id()), host))
        .get(0);
  }
}
