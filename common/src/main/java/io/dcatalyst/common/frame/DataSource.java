package io.dcatalyst.common.frame;

import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.table.Table;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Somebody's rows, with all that it takes to open them. A job says only which columns it wants. */
public interface DataSource {
  /**
   * What a pass has found.
   *
   * @param legend of a table
   * @param notes sentences for the user
   */
  record Pass(Optional<Legend> legend, List<String> notes) {}

  /** For results and messages. It holds no password. */
  String name();

  /** Whether it can be read again, for an agent that has lost its share. */
  boolean repeatable();

  /** Reads rows of numbered features, and returns notes for the user. Refuses a table. */
  List<String> readFeatures(Consumer<RowBlock> sink, boolean mayBeEmpty);

  /** Refuses what is no table. The caller closes it. */
  Table openTable();

  /** As a table if there is a choice of columns. */
  default Pass read(Optional<ColumnChoice> columns, Consumer<RowBlock> sink, boolean mayBeEmpty) {
    if (columns.isEmpty()) {
      return new Pass(Optional.empty(), readFeatures(sink, mayBeEmpty));
    }
    try (Table table = openTable()) {
      Legend legend = new TableScan(table, columns.get()).read(sink);
      return new Pass(Optional.of(legend), table.notes());
    }
  }
}
