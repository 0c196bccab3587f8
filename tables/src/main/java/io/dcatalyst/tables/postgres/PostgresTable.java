package io.dcatalyst.tables.postgres;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.table.BatchWriter;
import io.dcatalyst.common.table.ColumnWriter;
import io.dcatalyst.common.table.Table;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.postgresql.Driver;
import org.postgresql.core.Parser;

/** The rows of a query, through a cursor. All passes share one read-only snapshot. */
public final class PostgresTable extends Table {
  private static final int FIRST_FETCH_ROWS = 10;
  private static final Set<String> NOT_FLAT = Set.of("json", "jsonb", "xml", "bytea", "record");

  /** The URL may set any of these otherwise. */
  private static final Map<String, String> DEFAULTS =
      Map.of(
          "ApplicationName", "dcatalyst",
          "connectTimeout", "10",
          "loginTimeout", "30",
          "socketTimeout", "3600",
          "tcpKeepAlive", "true",
          "maxResultBuffer", "25percent",
          "adaptiveFetch", "true",
          "adaptiveFetchMaximum", "1000");

  private record Field(int number, String type) {}

  private final String query;
  private final String password;
  private final Connection connection;
  private final List<Field> fields = new ArrayList<>();
  private @Nullable ResultSet unread;

  /** Takes the password, and the user if the URL has none, from libpq's variables. */
  public static Table open(
      DatabaseUrl url, @Nullable String query, Map<String, String> environment) {
    return new PostgresTable(url, query, environment);
  }

  private PostgresTable(DatabaseUrl url, @Nullable String query, Map<String, String> environment) {
    super(url.name());
    if (query == null || query.isBlank()) {
      throw new InputException(
          name() + " needs --query, such as --query \"select * from patients\"");
    }
    this.query = query;
    password = environment.getOrDefault("PGPASSWORD", "");
    try {
      // A second statement could end the read-only transaction.
      if (Parser.parseJdbcSql(query, true, false, true, false, false).size() != 1) {
        throw new InputException(name() + ": --query must be a single statement");
      }
      connection = connect(url, environment);
    } catch (SQLException e) {
      throw explain(e);
    }
    try {
      begin();
      ResultSet rows = execute();
      unread = rows;
      describe(rows.getMetaData());
    } catch (SQLException e) {
      close();
      throw explain(e);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private Connection connect(DatabaseUrl url, Map<String, String> environment) throws SQLException {
    Properties properties = new Properties();
    properties.putAll(DEFAULTS);
    if (!password.isEmpty()) {
      properties.put("password", password);
    }
    if (environment.containsKey("PGUSER")) {
      properties.put("user", environment.get("PGUSER"));
    }
    Connection opened = new Driver().connect(url.jdbc(), properties);
    if (opened == null) {
      throw new InputException(name() + " is not a URL like jdbc:postgresql://HOST/DATABASE");
    }
    return opened;
  }

  private void begin() throws SQLException {
    connection.setAutoCommit(false);
    try (Statement statement = connection.createStatement()) {
      // In SQL, as the URL can tell the driver to ignore setReadOnly.
      statement.execute("set transaction isolation level repeatable read, read only");
      // Otherwise a scan of a large table starts wherever another one is, and passes differ.
      statement.execute("set local synchronize_seqscans = off");
      // Once a transaction has run a query, nothing can make it writable.
      statement.execute("select 1");
    }
  }

  private ResultSet execute() throws SQLException {
    Statement statement = connection.createStatement();
    statement.setEscapeProcessing(false);
    statement.setFetchSize(FIRST_FETCH_ROWS);
    statement.closeOnCompletion();
    return statement.executeQuery(query);
  }

  private void describe(ResultSetMetaData result) throws SQLException {
    List<String> names = new ArrayList<>();
    for (int number = 1; number <= result.getColumnCount(); number++) {
      String name = result.getColumnLabel(number);
      String type = result.getColumnTypeName(number);
      int kind = result.getColumnType(number);
      if (kind == Types.ARRAY || kind == Types.STRUCT || NOT_FLAT.contains(type)) {
        note(name, "left out what is nested or binary: " + FileErrors.quote(name));
      } else if (type.equals("money")) {
        note(name, "left out " + FileErrors.quote(name) + ", of type money; cast it to numeric");
      } else {
        names.add(name);
        fields.add(new Field(number, type));
      }
    }
    setColumns(names);
  }

  @Override
  protected void scan(BatchWriter batch) {
    ResultSet first = unread;
    unread = null;
    try (ResultSet rows = first != null ? first : execute()) {
      for (long line = 1; rows.next(); line++) {
        batch.startRow(line);
        for (ColumnWriter column : batch.columns()) {
          column.object(value(rows, fields.get(column.position())));
        }
      }
    } catch (SQLException e) {
      throw explain(e);
    }
  }

  private static @Nullable Object value(ResultSet row, Field field) throws SQLException {
    int number = field.number();
    return switch (field.type()) {
      case "bool",
          "int2",
          "int4",
          "int8",
          "smallserial",
          "serial",
          "bigserial",
          "float8",
          "numeric" ->
          row.getObject(number);
      // By its digits, so that a real 0.1 is the 0.1 of another site.
      case "float4" -> row.getObject(number) == null ? null : Double.valueOf(row.getString(number));
      case "date" -> row.getObject(number, LocalDate.class);
      case "timestamp" -> row.getObject(number, LocalDateTime.class);
      case "timestamptz" -> row.getObject(number, OffsetDateTime.class);
      default -> row.getString(number);
    };
  }

  /** The cause is left off, so that no stack trace can show what the message hides. */
  private InputException explain(SQLException e) {
    String message = Objects.requireNonNullElse(e.getMessage(), "the driver failed");
    String state = Objects.requireNonNullElse(e.getSQLState(), "");
    String hint =
        state.startsWith("28") || state.equals("08004")
            ? "; the user comes from ?user= in the URL or PGUSER, and the password from PGPASSWORD"
            : state.equals("25006") ? "; --query may only read" : "";
    String safe = password.isEmpty() ? message : message.replace(password, "***");
    return new InputException(
        "cannot read " + name() + ": " + safe.replaceAll("[\\s\\p{Cntrl}]+", " ").strip() + hint);
  }

  @Override
  public void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      throw explain(e);
    }
  }
}
