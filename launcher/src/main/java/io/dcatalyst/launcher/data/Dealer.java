package io.dcatalyst.launcher.data;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.data.Partition;
import io.dcatalyst.common.data.ShardSink;
import io.dcatalyst.common.formula.Formula;
import io.dcatalyst.common.frame.ColumnChoice;
import io.dcatalyst.common.frame.DataSource;
import io.dcatalyst.common.frame.Legend;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.regression.Study;
import io.dcatalyst.common.table.Table;
import io.dcatalyst.engine.table.TableJob;
import io.dcatalyst.tables.Source;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** Gives each agent its share of a job's data, in memory that does not grow with the rows. */
public interface Dealer extends AutoCloseable {
  /**
   * What was dealt.
   *
   * @param legends by agent, to follow its rows; none unless they are a table's
   * @param notes sentences for the user
   */
  record Dealt(String fingerprint, List<Legend> legends, List<String> notes) {}

  /** With {@code --site-column} this reads all the rows, to learn how many sites there are. */
  static Dealer of(List<DataSource> sources, TrainingSpec spec, Partition partition) {
    Optional<ColumnChoice> columns = TableJob.columns(spec);
    Optional<Study> study = Study.of(spec);
    study.ifPresent(asked -> sources.forEach(source -> requireColumns(asked.formula(), source)));
    if (spec.has(Options.SITE_COLUMN) && columns.isPresent()) {
      if (sources.size() > 1) {
        throw new InputException(
            "--site-column splits one pooled table, and several files are sites already");
      }
      return new SiteColumnDealer(sources.get(0), columns.get(), spec.get(Options.SITE_COLUMN));
    }
    Optional<String> stratum = study.flatMap(Study::stratumColumn);
    if (sources.size() == 1 && stratum.isPresent()) {
      return PartitionDealer.byStratum(stratum.get(), sources.get(0), columns.orElseThrow());
    }
    return sources.size() > 1
        ? new FileDealer(sources, columns)
        : PartitionDealer.by(partition, spec.get(Options.SEED), sources.get(0), columns);
  }

  /** Agents would refuse the same, but only after all rows had been sent. */
  private static void requireColumns(Formula formula, DataSource source) {
    if (source.repeatable() && !Source.isDatabase(source.name())) {
      try (Table table = source.openTable()) {
        formula.requireColumns(table.columns(), table.name());
      }
    }
  }

  /** For results and messages. */
  String name();

  /** The number of agents, where the data decides it. */
  OptionalInt sites();

  /** Whether {@link #deal} may be called again. */
  boolean repeatable();

  Dealt deal(int agents, ShardSink sink);

  @Override
  default void close() {}
}
