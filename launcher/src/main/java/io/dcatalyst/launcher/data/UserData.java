package io.dcatalyst.launcher.data;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.frame.ColumnMessages;
import io.dcatalyst.common.frame.DataSource;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.io.InputFiles;
import io.dcatalyst.common.table.Table;
import io.dcatalyst.tables.Source;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A file, a pipe, a folder of parts or a database, as its owner has named it. */
public final class UserData implements DataSource {
  private final String location;
  private final String name;
  private final @Nullable String sheet;
  private final @Nullable String query;

  private UserData(String location, @Nullable String sheet, @Nullable String query) {
    this.location = location;
    // This refuses a URL with a password, before anything can repeat it.
    name =
        Source.isDatabase(location) ? Source.of(location).name() : InputFiles.name(path(location));
    this.sheet = sheet;
    this.query = query;
  }

  /** Refuses a missing file at once. It opens nothing yet. */
  public static UserData of(String location, @Nullable String sheet, @Nullable String query) {
    UserData data = new UserData(location, sheet, query);
    if (!Source.isDatabase(location)) {
      InputFiles.requireReadable(path(location));
    } else if (query == null) {
      throw new InputException(data.name() + " needs --query, such as 'select * from visits'");
    }
    return data;
  }

  /** Also refuses a query that none of them is for. */
  public static List<UserData> all(
      List<String> locations, @Nullable String sheet, @Nullable String query) {
    if (query != null && locations.stream().noneMatch(Source::isDatabase)) {
      throw new InputException("--query is for a database, such as jdbc:postgresql://host/name");
    }
    return locations.stream().map(location -> of(location, sheet, query)).toList();
  }

  public static UserData of(Path file) {
    return of(file.toString(), null, null);
  }

  /** For what is read more than once: standard input is copied to a temporary file now. */
  public UserData kept() {
    if (!Source.isDatabase(location)) {
      InputFiles.keep(path(location));
    }
    return this;
  }

  private static Path path(String location) {
    try {
      return Path.of(location);
    } catch (InvalidPathException e) {
      throw new InputException(
          FileErrors.quote(location) + " is not a file's name: " + e.getReason(), e);
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean repeatable() {
    return Source.isDatabase(location) || InputFiles.isRereadable(path(location));
  }

  /** By its first bytes, which a pipe would lose. */
  public boolean isKnownTable() {
    return repeatable() && Source.of(location).isTable();
  }

  @Override
  public List<String> readFeatures(Consumer<RowBlock> sink, boolean mayBeEmpty) {
    Source source = Source.of(location);
    if (source.isTable()) {
      try (Table table = source.openTable(sheet, query)) {
        throw ColumnMessages.noTarget(table);
      }
    }
    return source.readLibsvm(sink, mayBeEmpty);
  }

  @Override
  public Table openTable() {
    Source source = Source.of(location);
    if (source.isTable()) {
      return source.openTable(sheet, query);
    }
    // A table of one column does not look like one.
    Table table;
    try {
      table = source.openTable(sheet, query);
    } catch (InputException e) {
      throw new InputException(name() + " is not a table with named columns: " + e.getMessage(), e);
    }
    if (table.columns().stream().anyMatch(column -> column.matches(".*\\d:.*"))) {
      table.close();
      throw new InputException(
          name() + " looks like a LIBSVM file, and a table with named columns is needed");
    }
    return table;
  }

  /** The opposite of {@link #isKnownTable}, but for pipes and tables of one column. */
  public boolean isKnownLibsvm() {
    if (!repeatable() || isKnownTable()) {
      return false;
    }
    try (Table unused = openTable()) {
      return false;
    } catch (InputException noTable) {
      return true;
    }
  }
}
