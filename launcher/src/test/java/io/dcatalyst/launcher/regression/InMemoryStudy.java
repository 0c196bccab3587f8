package io.dcatalyst.launcher.regression;

import io.dcatalyst.common.frame.DataFrame;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.table.Table;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.engine.host.MemoryCluster;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.table.TableJob;
import io.dcatalyst.tables.Source;
import java.nio.file.Path;
import java.util.List;

/** A study that agents on threads have run, with a file each and on a complete graph. */
record InMemoryStudy(
    Outcome.Status status, long rounds, List<String> notes, RegressionTable table) {
  static TrainingSpec spec(String family, String formula) {
    return TrainingSpec.DEFAULTS.with(Options.FAMILY, family).with(Options.FORMULA, formula);
  }

  static InMemoryStudy fit(TrainingSpec spec, List<Path> files) {
    Outcome outcome = run(spec, files, "complete");
    return new InMemoryStudy(
        outcome.status(),
        outcome.rounds(),
        outcome.notes(),
        RegressionTable.of(spec, outcome).orElseThrow());
  }

  static Outcome run(TrainingSpec spec, List<Path> files, String graph) {
    List<DataFrame> frames = files.stream().map(file -> read(spec, file)).toList();
    return MemoryCluster.run(
            Topologies.create(graph, files.size(), "metropolis", 0),
            host -> TrainingProgram.run(spec, frames.get(host.network().id()), host))
        .get(0);
  }

  static DataFrame read(TrainingSpec spec, Path file) {
    try (Table table = Source.of(file).openTable(null, null)) {
      return DataFrame.of(table, TableJob.columns(spec).orElseThrow());
    }
  }
}
