package io.dcatalyst.launcher.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import io.dcatalyst.common.data.DataSummary;
import io.dcatalyst.common.data.Partitioner;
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
import java.util.OptionalInt;

/** Keeps the rows of each of Cox's strata together, so that dealing adds no strata of its own. */
record StrataDealer(DataSource source, ColumnChoice columns, String column) implements Dealer {
  @Override
  public String name() {
    return source.name();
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
          try (Table table = source.openTable()) {
            Legend legend = new TableScan(table, columns).read(column, StrataDealer::hash, blocks);
            legends.addAll(Collections.nCopies(agents, legend));
            return table.notes();
          }
        };
    DataSummary dealt =
        Partitioner.route(rows, hash -> Math.floorMod((int) hash, agents), agents, sink);
    return new Dealt(legends.get(0).fingerprint(dealt.fingerprint()), legends, dealt.notes());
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
}
