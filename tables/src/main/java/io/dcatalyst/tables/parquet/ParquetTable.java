package io.dcatalyst.tables.parquet;

import static io.dcatalyst.common.io.FileErrors.quote;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.table.BatchWriter;
import io.dcatalyst.common.table.ColumnWriter;
import io.dcatalyst.common.table.Table;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.parquet.format.RowGroup;

/** A Parquet file, or a folder of them. Rows are numbered through all parts. */
public final class ParquetTable extends Table {
  private static final String PANDAS_INDEX = "__index_level_";

  private final Path root;
  private final List<Part> parts;

  /** The names in the files, which {@link #columns} may have tidied. */
  private final List<String> stored = new ArrayList<>();

  public static Table open(String name, Path root) throws IOException {
    return new ParquetTable(name, root);
  }

  private ParquetTable(String name, Path root) throws IOException {
    super(name);
    this.root = root;
    parts = Part.list(root);
    Part first = parts.get(0);
    try (ParquetFile file = openPart(first)) {
      file.flat().forEach(column -> stored.add(column.name()));
      leaveOut(file.nested(), "is nested");
    }
    if (stored.removeIf(column -> column.startsWith(PANDAS_INDEX))) {
      note("index", "pandas' index is left out");
    }
    first.partition().keySet().stream().filter(key -> !stored.contains(key)).forEach(stored::add);
    if (stored.isEmpty()) {
      throw new InputException(name + " has only nested columns; flatten those that you need");
    }
    setColumns(stored);
  }

  @Override
  protected void scan(BatchWriter rows) {
    long line = 0;
    for (Part part : parts) {
      try (ParquetFile file = openPart(part)) {
        Map<String, List<FlatColumn>> named = new HashMap<>();
        file.flat().forEach(c -> named.computeIfAbsent(c.name(), n -> new ArrayList<>()).add(c));
        if (!part.equals(parts.get(0))) {
          leaveOut(extraColumns(file), "is not in every part");
        }
        for (RowGroup group : file.rowGroups()) {
          if (group.getNum_rows() > 0) {
            List<Runnable> cells = new ArrayList<>();
            for (ColumnWriter column : rows.columns()) {
              cells.add(guarded(part, () -> cellsOf(part, file, named, group, column)));
            }
            scanGroup(part, cells, line, group.getNum_rows(), rows);
            line += group.getNum_rows();
          }
        }
      } catch (IOException e) {
        throw FileErrors.cannotRead(nameOf(part), e);
      }
    }
  }

  private List<String> extraColumns(ParquetFile file) {
    List<String> names = new ArrayList<>(file.flat().stream().map(FlatColumn::name).toList());
    names.removeAll(new HashSet<>(stored));
    names.removeIf(name -> name.startsWith(PANDAS_INDEX));
    return names;
  }

  private Runnable cellsOf(
      Part part,
      ParquetFile file,
      Map<String, List<FlatColumn>> named,
      RowGroup group,
      ColumnWriter column) {
    String name = stored.get(column.position());
    List<FlatColumn> namesakes = named.getOrDefault(name, List.of());
    int earlier =
        namesakes.size() < 2
            ? 0
            : Collections.frequency(stored.subList(0, column.position()), name);
    if (earlier < namesakes.size()) {
      return namesakes.get(earlier).open(file, group, column);
    }
    String value = part.partition().get(name);
    if (value == null) {
      throw new InputException(
          nameOf(part) + " has no column " + quote(name) + ", which the first part has");
    }
    return () -> column.text(value);
  }

  private void scanGroup(
      Part part, List<Runnable> cells, long before, long count, BatchWriter rows) {
    Supplier<Boolean> writeRow =
        () -> {
          cells.forEach(Runnable::run);
          return true;
        };
    for (long row = 1; row <= count; row++) {
      // Outside the guard, as this calls the sink, whose failures are not the file's.
      rows.startRow(before + row);
      guarded(part, writeRow);
    }
  }

  private ParquetFile openPart(Part part) {
    return guarded(
        part,
        () -> {
          try {
            return new ParquetFile(part.file());
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  /** The library meets damage with all kinds of exception, and allocates what a page asks for. */
  private <T> T guarded(Part part, Supplier<T> decoding) {
    try {
      return decoding.get();
    } catch (InputException e) {
      throw e;
    } catch (UncheckedIOException e) {
      throw FileErrors.cannotRead(nameOf(part), Objects.requireNonNull(e.getCause()));
    } catch (RuntimeException | StackOverflowError e) {
      throw FileErrors.cannotRead(nameOf(part), new IOException("its Parquet data is damaged", e));
    } catch (OutOfMemoryError e) {
      throw new InputException(
          nameOf(part)
              + " is damaged, or a page of each column in use is too much for this heap; use"
              + " fewer columns, or raise -Xmx in JAVA_OPTS",
          e);
    }
  }

  private void leaveOut(List<String> columns, String why) {
    if (!columns.isEmpty()) {
      List<String> some = columns.stream().limit(10).map(FileErrors::quote).toList();
      String more = columns.size() > some.size() ? " and more" : "";
      note(why, "left out what " + why + ": " + String.join(", ", some) + more);
    }
  }

  private String nameOf(Part part) {
    return part.file().equals(root) ? name() : part.file().toString();
  }
}
