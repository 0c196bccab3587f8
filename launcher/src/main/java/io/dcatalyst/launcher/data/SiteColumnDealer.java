package io.dcatalyst.launcher.data;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.data.DataSummary;
import io.dcatalyst.common.data.Fingerprint;
import io.dcatalyst.common.data.Partitioner;
import io.dcatalyst.common.data.RowSource;
import io.dcatalyst.common.data.ShardSink;
import io.dcatalyst.common.data.Spool;
import io.dcatalyst.common.encoding.Levels;
import io.dcatalyst.common.frame.ColumnChoice;
import io.dcatalyst.common.frame.DataSource;
import io.dcatalyst.common.frame.Legend;
import io.dcatalyst.common.frame.TableScan;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.table.CellKind;
import io.dcatalyst.common.table.Cells;
import io.dcatalyst.common.table.Table;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/**
 * Gives each value of a column an agent, in the order of levels. No agent can start before the last
 * row has been seen, so the rows wait in a temporary file.
 */
final class SiteColumnDealer implements Dealer {
  private final Spool spool = new Spool();
  private final String column;

  /** In the order of their first rows, by which the rows are labelled. */
  private final Map<String, Integer> met = new LinkedHashMap<>();

  private final Legend legend;
  private final Levels sites;
  private final List<String> notes = new ArrayList<>();
  private long siteless;

  SiteColumnDealer(DataSource source, ColumnChoice columns, String column) {
    this.column = column;
    try (Table table = source.openTable()) {
      legend = new TableScan(table, columns).read(column, this::label, spool::add);
      notes.addAll(table.notes());
      if (met.isEmpty()) {
        throw new InputException(
            "--site-column: no row of "
                + table.name()
                + " has a value in "
                + FileErrors.quote(column));
      }
    } catch (RuntimeException e) {
      spool.close();
      throw e;
    }
    sites = Levels.of(met.keySet());
    if (siteless > 0) {
      notes.add(
          "Rows dropped because "
              + FileErrors.quote(column)
              + " is missing, so that they are no site's: "
              + siteless
              + ".");
    }
  }

  private double label(Cells cells, int row) {
    if (cells.kind(row) == CellKind.MISSING || cells.kind(row) == CellKind.DOT) {
      siteless++;
      return Double.NaN;
    }
    int label = met.computeIfAbsent(cells.text(row), unused -> met.size());
    if (label == Topologies.MAX_AGENTS) {
      throw new InputException(
          "--site-column: "
              + FileErrors.quote(column)
              + " has more values than the limit of "
              + Topologies.MAX_AGENTS
              + " agents");
    }
    return label;
  }

  @Override
  public String name() {
    return legend.profile().name();
  }

  @Override
  public OptionalInt sites() {
    return OptionalInt.of(sites.size());
  }

  @Override
  public boolean repeatable() {
    return true;
  }

  @Override
  public Dealt deal(int agents, ShardSink sink) {
    int[] agentOf = met.keySet().stream().mapToInt(sites::position).toArray();
    RowSource rows =
        blocks -> {
          spool.replay(blocks);
          return notes;
        };
    DataSummary dealt = Partitioner.route(rows, label -> agentOf[(int) label], agents, sink);
    List<Legend> legends =
        sites.names().stream().map(site -> legend.withSite(column + " " + site)).toList();
    return new Dealt(
        Fingerprint.joint(List.of(legend.fingerprint(dealt.fingerprint()), sites.toString())),
        legends,
        notes);
  }

  @Override
  public void close() {
    spool.close();
  }
}
