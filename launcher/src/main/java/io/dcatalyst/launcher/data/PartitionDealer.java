package io.dcatalyst.launcher.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import io.dcatalyst.common.data.DataSummary;
import io.dcatalyst.common.data.Partition;
import io.dcatalyst.common.data.Partitioner;
import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.data.RowSource;
import io.dcatalyst.common.data.ShardSink;
import io.dcatalyst.common.frame.ColumnChoice;
import io.dcatalyst.common.frame.DataSource;
import io.dcatalyst.common.frame.Legend;
import io.dcatalyst.common.frame.TableScan;
import io.dcatalyst.common.table.Cells;
import io.dcatalyst.common.table.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;

/** Spreads one source over any number of agents. */
record PartitionDealer(
    DataSource source, Function<Consumer<RowBlock>, DataSource.Pass> reading, Rule rule)
    implements Dealer {
  /** Decides which agent gets each row. */
  interface Rule {
    DataSummary deal(RowSource rows, int agents, ShardSink sink);
  }

  static Dealer by(
      Partition partition, long seed, DataSource source, Optional<ColumnChoice> columns) {
    return new PartitionDealer(
        source,
        blocks -> source.read(columns, blocks, false),
        (rows, agents, sink) -> Partitioner.deal(rows, partition, agents, seed, sink));
  }

  /** Keeps the rows of each of Cox's strata together, so that dealing adds no strata of its own. */
  static Dealer byStratum(String column, DataSource source, ColumnChoice columns) {
    return new PartitionDealer(
        source,
        blocks -> {
          try (Table table = source.openTable()) {
            Legend legend =
                new TableScan(table, columns).read(column, PartitionDealer::hash, blocks);
            return new DataSource.Pass(Optional.of(legend), table.notes());
          }
        },
        (rows, agents, sink) ->
            Partitioner.route(rows, hash -> Math.floorMod((int) hash, agents), agents, sink));
  }

  private static double hash(Cells cells, int row) {
    String value =
        switch (cells.kind(row)) {
          case MISSING -> "";
          case DATE -> Double.toString(cells.days(row));
          default -> cells.text(row).toLowerCase(Locale.ROOT);
        };
    return Hashing.murmur3_32_fixed().hashString(value, UTF_8).asInt();
  }

  @Override
  public OptionalInt sites() {
    return OptionalInt.empty();
  }

  @Override
  public boolean repeatable() {
    return source.repeatable();
  }

  @Override
  public Dealt deal(int agents, ShardSink sink) {
    List<Legend> legends = new ArrayList<>();
    RowSource rows =
        blocks -> {
          DataSource.Pass pass = reading.apply(blocks);
          pass.legend().ifPresent(legend -> legends.addAll(Collections.nCopies(agents, legend)));
          return pass.notes();
        };
    DataSummary dealt = rule.deal(rows, agents, sink);
    String fingerprint =
        legends.isEmpty() ? dealt.fingerprint() : legends.get(0).fingerprint(dealt.fingerprint());
    return new Dealt(fingerprint, legends, dealt.notes());
  }

  @Override
  public String name() {
    return source.name();
  }
}
