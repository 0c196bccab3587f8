package io.dcatalyst.common.table;

import com.google.common.collect.Lists;
import com.google.common.io.Closer;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.FileErrors;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * An open table: named columns, whose rows stream past in memory that does not grow with them. Bad
 * input is an {@link InputException}. Not for several threads.
 */
public abstract class Table implements AutoCloseable {
  private final String name;
  private final Map<String, String> notes = new LinkedHashMap<>();
  private final Map<String, Integer> positions = new HashMap<>();
  private final Map<Integer, Notation> notations = new HashMap<>();
  private final List<Closeable> resources = new ArrayList<>();
  private List<String> columns = List.of();
  private boolean wasRead;

  protected Table(String name) {
    this.name = name;
  }

  /** What messages call the table. It holds no password. */
  public final String name() {
    return name;
  }

  /** The names: none is empty or has outer spaces, and no two have one {@link ColumnNames#key}. */
  public final List<String> columns() {
    return columns;
  }

  /** The column of this name, ignoring case and outer spaces. */
  public final Optional<String> find(String column) {
    return Optional.ofNullable(positions.get(ColumnNames.key(column))).map(columns::get);
  }

  /** What the user should know of how the table was read. A pass may add to them. */
  public final List<String> notes() {
    return List.copyOf(notes.values());
  }

  /** Ends a message on a column that is not here, if the source has other tables. */
  public String elsewhere() {
    return "";
  }

  /** Where a {@link Batch#line} is, such as "bank.csv, line 7". */
  public String place(long line) {
    return name + ", row " + line;
  }

  /** Whether there may be more than one pass. A pipe allows only one. */
  public boolean isRereadable() {
    return true;
  }

  /**
   * Makes one pass over the rows, in order and on the calling thread.
   *
   * @param values the columns whose cells are wanted, for {@link Batch#values}
   * @param texts the columns that are wanted as written, for {@link Batch#text}
   * @param sink gets each batch, which is overwritten once it returns
   */
  public final void read(List<String> values, List<String> texts, Consumer<Batch> sink) {
    if (wasRead && !isRereadable()) {
      throw new InputException(name + " can be read only once; save it to a file first");
    }
    wasRead = true;
    BatchWriter rows = new BatchWriter(this, positionsOf(values), positionsOf(texts), sink);
    scan(rows);
    rows.flush();
  }

  /** Has this closed with the table, after those that were given before it. */
  public final Table closing(Closeable resource) {
    resources.add(resource);
    return this;
  }

  @Override
  public void close() {
    try (Closer closer = Closer.create()) {
      Lists.reverse(resources).forEach(closer::register);
    } catch (IOException e) {
      throw FileErrors.cannotRead(name, e);
    }
  }

  /** Starts each row in turn, and writes one cell of it to each of {@code rows.columns()}. */
  protected abstract void scan(BatchWriter rows);

  /** Names the columns, from the header as it stands. A subclass calls it once, on opening. */
  protected final void setColumns(List<String> header) {
    if (header.size() > TableLimits.COLUMNS) {
      throw TableLimits.tooManyColumns(name);
    }
    columns = ColumnNames.distinct(header, this::note);
    for (int i = 0; i < columns.size(); i++) {
      positions.put(ColumnNames.key(columns.get(i)), i);
    }
  }

  /** How text is written in the column at this position of {@link #columns}. */
  protected final Notation notation(int position) {
    return notations.computeIfAbsent(position, p -> new Notation(this, columns.get(p)));
  }

  /** Adds a note, unless there is one on this topic. */
  protected final void note(String topic, String text) {
    notes.putIfAbsent(topic, name + ": " + text);
  }

  private int[] positionsOf(List<String> names) {
    int[] found = new int[names.size()];
    for (int i = 0; i < found.length; i++) {
      Integer position = positions.get(ColumnNames.key(names.get(i)));
      if (position == null) {
        throw new InputException(name + " has no column " + FileErrors.quote(names.get(i)));
      }
      found[i] = position;
    }
    return found;
  }
}
