package io.dcatalyst.common.frame;

import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.data.RowBuffer;
import io.dcatalyst.common.table.Batch;
import io.dcatalyst.common.table.CellKind;
import io.dcatalyst.common.table.Cells;
import io.dcatalyst.common.table.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * One pass over a table that gives the rows of {@link CellIndex}, in memory that does not grow with
 * them. Texts that are like names or ids get no further than this.
 */
public final class TableScan {
  /** What all columns' dictionaries may take of the heap. */
  public static final int MOST_DICTIONARY_MEGABYTES = 32;

  private static final int GROUP_BITS = 48;

  private final Table table;
  private final List<ColumnScan> scans = new ArrayList<>();

  /** Those of the scans, and then any that are read only for a group or a label. */
  private final List<String> read = new ArrayList<>();

  private final int group;
  private final Optional<String> target;

  /** Gives a row the label by which it is dealt. */
  @FunctionalInterface
  public interface Labelling {
    /** NaN leaves the row out. */
    double label(Cells cells, int row);
  }

  /** Refuses a table that lacks a column, before any row is read. */
  public TableScan(Table table, ColumnChoice choice) {
    this.table = table;
    target = choice.required().stream().findFirst();
    Set<String> asked = new HashSet<>();
    choice.required().forEach(name -> asked.add(ColumnMessages.require(table, name)));
    choice.optional().forEach(name -> table.find(name).ifPresent(asked::add));
    Set<String> ignored = new HashSet<>();
    choice.ignored().forEach(name -> table.find(name).ifPresent(ignored::add));
    for (int c = 0; c < table.columns().size(); c++) {
      String name = table.columns().get(c);
      if (asked.contains(name) || (choice.others() && !ignored.contains(name))) {
        scans.add(new ColumnScan(name, c, asked.contains(name)));
        read.add(name);
      }
    }
    group = choice.group().map(this::include).orElse(-1);
  }

  private int include(String name) {
    String column = ColumnMessages.require(table, name);
    if (!read.contains(column)) {
      read.add(column);
    }
    return read.indexOf(column);
  }

  /** Rows that agree in the target get one label. */
  public Legend read(Consumer<RowBlock> sink) {
    if (target.isEmpty()) {
      return pass(-1, (cells, row) -> 0, sink);
    }
    int column = include(target.get());
    return pass(column, scans.get(column)::sortKey, sink);
  }

  public Legend read(String column, Labelling labelling, Consumer<RowBlock> sink) {
    return pass(include(column), labelling, sink);
  }

  private Legend pass(int labelled, Labelling labelling, Consumer<RowBlock> sink) {
    RowBuffer out = new RowBuffer(sink);
    table.read(read, List.of(), batch -> add(batch, labelled, labelling, out));
    out.flush();
    return legend();
  }

  private void add(Batch batch, int labelled, Labelling labelling, RowBuffer out) {
    ColumnScan[] columns = scans.toArray(ColumnScan[]::new);
    for (int c = 0; c < columns.length; c++) {
      columns[c].startBatch(batch.values(c), batch.rows());
    }
    for (int row = 0; row < batch.rows(); row++) {
      double label = labelled < 0 ? 0 : labelling.label(batch.values(labelled), row);
      if (!Double.isNaN(label)) {
        addRow(batch, row, columns, out);
        out.endRow(label);
      }
    }
    limitDictionaries();
  }

  private void addRow(Batch batch, int row, ColumnScan[] columns, RowBuffer out) {
    long line = batch.line(row);
    out.addEntry(CellIndex.LINE, (double) line);
    if (group >= 0 && batch.values(group).kind(row) != CellKind.MISSING) {
      long hash = TextDictionary.hash(batch.values(group).text(row));
      out.addEntry(CellIndex.GROUP, (double) (hash >>> (Long.SIZE - GROUP_BITS)));
    }
    for (int c = 0; c < columns.length; c++) {
      columns[c].add(batch.values(c), row, line, out);
    }
  }

  private void limitDictionaries() {
    long excess = -((long) MOST_DICTIONARY_MEGABYTES << 20);
    for (ColumnScan scan : scans) {
      excess += scan.dictionary().bytes();
    }
    if (excess <= 0) {
      return;
    }
    List<TextDictionary> largestFirst =
        scans.stream()
            .map(ColumnScan::dictionary)
            .sorted(Comparator.comparingLong(TextDictionary::bytes).reversed())
            .toList();
    for (int next = 0; excess > 0; next++) {
      excess -= largestFirst.get(next).bytes();
      largestFirst.get(next).forget();
    }
  }

  private Legend legend() {
    List<ColumnProfile> columns =
        new ArrayList<>(table.columns().stream().map(ColumnProfile::unread).toList());
    List<List<String>> dictionaries =
        new ArrayList<>(Collections.nCopies(columns.size(), List.of()));
    for (ColumnScan scan : scans) {
      ColumnProfile profile = scan.profile();
      columns.set(scan.position(), profile);
      if (profile.listed()) {
        dictionaries.set(scan.position(), scan.dictionary().texts());
      }
    }
    String linePrefix = table.place(0).replaceFirst("0$", "");
    return new Legend(
        table.name(), new TableProfile(table.name(), linePrefix, columns), dictionaries);
  }
}
