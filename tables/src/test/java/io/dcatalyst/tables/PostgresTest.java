package io.dcatalyst.tables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.table.Table;
import io.dcatalyst.common.testing.PostgresServer;
import io.dcatalyst.tables.postgres.DatabaseUrl;
import io.dcatalyst.tables.postgres.PostgresTable;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class PostgresTest {
  @TempDir static Path folder;
  private static PostgresServer server;

  @BeforeAll
  static void start() throws Exception {
    server = new PostgresServer(folder);
    change("create table kept as select 1 as n; create table growing as select 1 as n");
  }

  @AfterAll
  static void stop() throws Exception {
    if (server != null) {
      server.stop();
    }
  }

  private static void change(String sql) throws SQLException {
    try (Connection connection =
            DriverManager.getConnection(server.url(), "owner", PostgresServer.PASSWORD);
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  private static Table open(String url, String query, String password) {
    return PostgresTable.open(new DatabaseUrl(url), query, Map.of("PGPASSWORD", password));
  }

  private static Table open(String query) {
    return open(server.url(), query, PostgresServer.PASSWORD);
  }

  @Test
  void readsEachType() {
    Contents table =
        Contents.of(
            open(
                """
                select * from (values
                  (1, 0.1::real, 1.234, 'Zoë; {x}?'::char(12), true, date '2024-02-29',
                   timestamptz '2000-01-01 08:00+02', timestamp '1969-12-31 18:00', array[1]),
                  (null, 'NaN', 'NaN', 'NA', null, 'infinity', null, null, null)
                ) as t(i, r, n, s, b, d, z, ts, list);
                """));

    assertThat(table.rows())
        .containsExactly(
            "i|r|n|s|b|d|z|ts",
            "1|0.1|1.234|'Zoë; {x}?'|true|2024-02-29|2000-01-01T06:00:00|1969-12-31T18:00:00",
            "_|_|_|_|_|_|_|_");
    assertThat(table.notes()).contains("nested", "'list'");
  }

  @Test
  void handsOverRowsBeforeTheQueryHasEnded() {
    AtomicLong rows = new AtomicLong();

    try (Table table = open("select 1 / (50000 - i) as x from generate_series(1, 50000) i")) {
      assertThatThrownBy(() -> table.read(List.of("x"), List.of(), b -> rows.addAndGet(b.rows())))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("division by zero");
    }
    assertThat(rows.get()).isGreaterThan(40_000);
  }

  @Test
  void seesTheSameRowsInEveryPass() throws SQLException {
    try (Table table = open("select * from growing")) {
      assertThat(Contents.asWritten(table, List.of("n"))).hasSize(1);
      change("insert into growing values (2)");
      assertThat(Contents.asWritten(table, List.of("n"))).hasSize(1);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "delete from kept returning n",
        "with gone as (delete from kept returning n) select * from gone",
        "commit; delete from kept returning n",
        "select set_config('transaction_read_only', 'off', true)"
      })
  void changesNothing(String query) {
    assertThatThrownBy(
            () -> open(server.url() + "&readOnlyMode=ignore", query, PostgresServer.PASSWORD))
        .hasMessageFindingMatch("read-only|read-write|single statement");
    assertThat(Contents.of(open("select * from kept")).rows()).containsExactly("n", "1");
  }

  @Test
  void showsNoPassword() {
    assertThatThrownBy(() -> open(server.url(), "select 1", "wrong-secret"))
        .hasMessageContainingAll("authentication failed", "PGPASSWORD")
        .hasMessageNotContaining("wrong-secret");
    assertThatThrownBy(() -> open("select '" + PostgresServer.PASSWORD + "'::int"))
        .hasMessageContaining("***")
        .hasNoCause();
  }

  @Test
  void takesTheUrlOfLibpq() {
    String url =
        server.url().replace("jdbc:postgresql://", "postgres://owner@").replace("?user=owner", "");

    assertThat(Contents.of(open(url, "select current_user as u", PostgresServer.PASSWORD)).rows())
        .containsExactly("u", "'owner'");
  }
}
