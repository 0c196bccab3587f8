package io.dcatalyst.engine.table;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.frame.Column;
import io.dcatalyst.common.frame.ColumnKind;
import io.dcatalyst.common.frame.ColumnMessages;
import io.dcatalyst.common.frame.ColumnProfile;
import io.dcatalyst.common.frame.DataFrame;
import io.dcatalyst.common.frame.TableProfile;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.io.JsonValue;
import io.dcatalyst.common.table.ColumnNames;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The columns of all sites, after one gather of their names and kinds. No level has left a site by
 * then. Whatever it refuses, it refuses on every agent.
 */
public final class Schema {
  private final DataFrame frame;
  private final List<TableProfile> tables;

  /** By {@link ColumnNames#key}, in the order and spelling of the first site that has each. */
  private final Map<String, PooledColumn> columns = new LinkedHashMap<>();

  private Schema(DataFrame frame, List<TableProfile> tables) {
    this.frame = frame;
    this.tables = tables;
    for (TableProfile table : tables) {
      for (ColumnProfile column : table.columns()) {
        columns
            .computeIfAbsent(ColumnNames.key(column.name()), key -> new PooledColumn(column.name()))
            .add(table, column);
      }
    }
  }

  public static Schema agree(DataFrame frame, Collectives collectives, Memory memory) {
    boolean withCounts = !collectives.masked() && !collectives.policy().inForce();
    List<JsonValue> records =
        SharedRecords.gather(
            Disclosure.COLUMNS,
            () -> (withCounts ? frame.profile() : frame.profile().withoutCounts()).asJson(),
            List::of,
            collectives,
            memory.scope("schema"));
    return new Schema(frame, records.stream().map(TableProfile::fromJson).distinct().toList());
  }

  /** The columns that the job has read at some site, in the same order everywhere. */
  List<String> namesRead() {
    return tables.stream()
        .flatMap(table -> table.namesRead().stream())
        .map(this::spelling)
        .distinct()
        .toList();
  }

  /** The agreed spelling of a column that some site has. */
  public String spelling(String name) {
    return pooled(name).name();
  }

  private PooledColumn pooled(String name) {
    PooledColumn column = columns.get(ColumnNames.key(name));
    if (column == null) {
      List<String> all = columns.values().stream().map(PooledColumn::name).toList();
      throw ColumnMessages.absent(
          tables.size() == 1 ? tables.get(0).name() : "the data", name, all);
    }
    return column;
  }

  /** The agreed spelling of a column that every site has. */
  public String require(String name) {
    PooledColumn column = pooled(name);
    column
        .lackedBy(tables)
        .ifPresent(
            table -> {
              throw ColumnMessages.absent(table.name(), name, table.names());
            });
    return column.name();
  }

  /** Whether a column's texts are like names or ids, so that no job can have them. */
  public boolean isIdentifier(String name, boolean categorical) {
    return pooled(name).isIdentifier(categorical);
  }

  /**
   * This site's part of a column that is to be used.
   *
   * @param categorical whether its numbers are codes, which text may then stand beside
   */
  public Column column(String name, boolean categorical) {
    return frame.column(require(name), pooled(name).kind(categorical));
  }

  /** The same for a column that must hold numbers, for some {@code use} such as an option. */
  public Column numbers(String name, String use) {
    Column column = column(name, false);
    if (column.kind() != ColumnKind.NUMBER) {
      throw new InputException(
          use
              + " needs numbers, but column "
              + FileErrors.quote(column.name())
              + " holds "
              + PooledColumn.contents(column.kind()));
    }
    return column;
  }

  /**
   * The columns that a model takes when none are named: all that every site has, but for ids, dates
   * and empty ones, on which there are notes.
   *
   * @param taken those that have another use or are ignored, as they are spelt here
   * @param categorical those whose numbers or dates are codes, likewise
   */
  public List<String> others(Set<String> taken, Set<String> categorical, Consumer<String> notes) {
    List<String> usable = new ArrayList<>();
    Map<String, List<String>> leftOut = new LinkedHashMap<>();
    for (PooledColumn column : columns.values()) {
      if (!taken.contains(column.name())) {
        objection(column, categorical.contains(column.name()))
            .map(reason -> leftOut.computeIfAbsent(reason, unused -> new ArrayList<>()))
            .orElse(usable)
            .add(column.name());
      }
    }
    leftOut.forEach((reason, names) -> notes.accept(leftOut(names, reason)));
    return usable;
  }

  static String leftOut(List<String> names, String reason) {
    return (names.size() == 1 ? "Column " : "Columns ")
        + ColumnMessages.list(names)
        + (names.size() == 1 ? " is" : " are")
        + " left out: "
        + reason
        + ".";
  }

  private Optional<String> objection(PooledColumn column, boolean categorical) {
    Optional<TableProfile> lacking = column.lackedBy(tables);
    if (lacking.isPresent()) {
      return Optional.of(
          "not every site has such a column (" + lacking.get().name() + " has none)");
    }
    if (column.isEmpty()) {
      return Optional.of("every value is missing");
    }
    if (column.hasDates() && !categorical) {
      return Optional.of(
          "a date is used only if it is asked for by name, and then counts days since 1970");
    }
    return column.isIdentifier(categorical)
        ? Optional.of(PooledColumn.LIKE_AN_ID)
        : Optional.empty();
  }
}
