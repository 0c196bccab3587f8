package io.dcatalyst.launcher.data;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.data.RowSource;
import io.dcatalyst.common.frame.ColumnMessages;
import io.dcatalyst.common.frame.DataSource;
import io.dcatalyst.common.table.Table;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Rows that a program holds or makes. */
public final class ProgramData {
  private ProgramData() {}

  public static DataSource features(String name, RowSource rows) {
    return new Features(name, rows);
  }

  /** {@code table} gives a new one for each pass. */
  public static DataSource table(String name, Supplier<Table> table) {
    return new Named(name, table);
  }

  private record Features(String name, RowSource rows) implements DataSource {
    @Override
    public boolean repeatable() {
      return true;
    }

    @Override
    public List<String> readFeatures(Consumer<RowBlock> sink, boolean mayBeEmpty) {
      return rows.read(sink);
    }

    @Override
    public Table openTable() {
      throw new InputException("--target is for tables, and " + name + " has no named columns");
    }
  }

  private record Named(String name, Supplier<Table> table) implements DataSource {
    @Override
    public boolean repeatable() {
      return true;
    }

    @Override
    public List<String> readFeatures(Consumer<RowBlock> sink, boolean mayBeEmpty) {
      throw ColumnMessages.noTarget(table.get());
    }

    @Override
    public Table openTable() {
      return table.get();
    }
  }
}
