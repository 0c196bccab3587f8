package io.dcatalyst.common.frame;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.data.SiteData;
import io.dcatalyst.common.table.ColumnNames;
import io.dcatalyst.common.table.Table;
import io.dcatalyst.common.table.TableLimits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One site's table in memory, by columns. It is never changed once built. */
public final class DataFrame implements SiteData {
  private final Legend legend;
  private final int rows;

  /** By {@link CellIndex}. */
  private final PagedNumbers[] cells;

  private final Map<String, Integer> positions = new HashMap<>();

  private DataFrame(Legend legend, int rows, PagedNumbers[] cells) {
    this.legend = legend;
    this.rows = rows;
    this.cells = cells;
    List<String> names = legend.profile().names();
    for (int c = 0; c < names.size(); c++) {
      positions.put(ColumnNames.key(names.get(c)), c);
    }
  }

  /** Reads a table where it lies. */
  public static DataFrame of(Table table, ColumnChoice choice) {
    Builder builder = new Builder();
    return builder.build(new TableScan(table, choice).read(builder::add));
  }

  @Override
  public int rows() {
    return rows;
  }

  /** What the summary calls the holder of these rows. */
  public String site() {
    return legend.site();
  }

  public TableProfile profile() {
    return legend.profile();
  }

  /** Where a row came from, such as "bank.csv, line 7". */
  public String place(int row) {
    return profile().place((long) cells[CellIndex.LINE].get(row));
  }

  /** A column that the table has, under this name, as the kind that all sites have agreed on. */
  public Column column(String name, ColumnKind kind) {
    int at = requireNonNull(positions.get(ColumnNames.key(name)), name);
    return new Column(
        name,
        kind,
        cells[CellIndex.of(at, CellIndex.NUMBER)],
        cells[CellIndex.of(at, CellIndex.DATE)],
        cells[CellIndex.of(at, CellIndex.TEXT)],
        legend.dictionaries().get(at));
  }

  /** The hashes of {@link ColumnChoice#group}, under its name. */
  public Column groups(String name) {
    return new Column(
        name,
        ColumnKind.NUMBER,
        cells[CellIndex.GROUP],
        PagedNumbers.NONE,
        PagedNumbers.NONE,
        List.of());
  }

  /** Takes the blocks of a {@link TableScan} as they arrive. */
  public static final class Builder {
    private final List<PagedNumbers.Builder> cells = new ArrayList<>();
    private int rows;

    public void add(RowBlock block) {
      checkState(block.rows() < (1 << 30) - rows, "an agent holds fewer than 2^30 rows");
      int[] starts = block.starts();
      int[] indices = block.indices();
      double[] values = block.values();
      for (int j = 0; j < block.rows(); j++, rows++) {
        if (starts[j + 1] > starts[j]) {
          reserve(indices[starts[j + 1] - 1] + 1);
        }
        for (int k = starts[j]; k < starts[j + 1]; k++) {
          cells.get(indices[k]).set(rows, values[k]);
        }
      }
    }

    private void reserve(int count) {
      if (count > CellIndex.of(TableLimits.COLUMNS, 0)) {
        throw TableLimits.tooManyColumns("a table's rows");
      }
      while (cells.size() < count) {
        cells.add(new PagedNumbers.Builder());
      }
    }

    public DataFrame build(Legend legend) {
      reserve(CellIndex.of(legend.dictionaries().size(), 0));
      return new DataFrame(
          legend,
          rows,
          cells.stream().map(PagedNumbers.Builder::build).toArray(PagedNumbers[]::new));
    }
  }
}
