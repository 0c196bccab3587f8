package io.dcatalyst.launcher.policy;

import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.agent.testing.Eventually;
import io.dcatalyst.api.Dataset;
import io.dcatalyst.api.Trainer;
import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.io.JsonValue;
import io.dcatalyst.engine.masking.KeyExchange;
import io.dcatalyst.launcher.testing.Cli;
import io.dcatalyst.launcher.testing.Sites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Three sites on a path over mutual TLS, of which the middle one has a policy. */
@Tag("slow")
class PolicyTest {
  private static final String FINE = "regress --masked --formula dose~age+sex+ward+.site";

  @TempDir static Path folder;
  private static Sites sites;

  @BeforeAll
  static void start() throws IOException {
    Files.writeString(folder.resolve("policy-1.yaml"), PolicyFileTest.sample());
    sites = new Sites(folder, 3);
  }

  @AfterAll
  static void stop() {
    sites.close();
  }

  @BeforeEach
  void writeTables() {
    for (int id = 0; id < 3; id++) {
      Patients.write(sites.data(id), id, 48);
    }
  }

  private static Cli run(Object... command) {
    List<Object> words = new ArrayList<>(List.of(command));
    words.addAll(List.of("--cluster", sites.file(), "--out", folder.resolve("out")));
    return Cli.run(words.toArray());
  }

  private static List<JsonValue> audit() {
    Path file = sites.audit(1);
    return Files.exists(file)
        ? Cli.read(file).lines().map(line -> JsonValue.parse("audit", line)).toList()
        : List.of();
  }

  private static JsonValue line(int index) {
    Eventually.await("the audit log has the job", () -> audit().size() > index);
    assertThat(audit()).hasSize(index + 1);
    return audit().get(index);
  }

  private static void assertRefused(String rule, Object... command) {
    int before = audit().size();
    Cli refused = run(command).exits(2);
    assertThat(refused.err())
        .contains("agent 1 refuses the job under its policy's rule " + rule + ":");
    assertThat(refused.err().replaceAll("job \\w+: on 3 agents|agent 1|'.*'", ""))
        .doesNotContainPattern("[0-9]");
    assertThat(sites.status(1).getRows()).isNotPositive();
    JsonValue line = line(before);
    assertThat(line.get("result").text()).isEqualTo("refused");
    assertThat(line.get("reason").text()).startsWith(rule);
    assertThat(line.get("sent_unmasked").list(JsonValue::text)).isSubsetOf("keys", "columns");
    assertThat(line.get("sent_masked").list(JsonValue::text)).isEmpty();
  }

  private static void assertNextJobRuns() {
    int before = audit().size();
    assertThat(run(FINE).exits(0).out()).doesNotContain(KeyExchange.UNCHECKED.substring(0, 20));
    JsonValue line = line(before);
    assertThat(line.get("result").text()).isEqualTo("finished");
    assertThat(line.get("sent_unmasked").list(JsonValue::text))
        .containsExactly("keys", "columns", "levels");
    assertThat(line.get("sent_masked").list(JsonValue::text)).contains("gradient", "hessian");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "require_masked | regress --formula dose~age",
        "min_rows | regress --masked --formula dose~lab",
        "min_rows | regress --masked --formula dose~age --row-weight weight",
        "min_rows | train --masked --target died --features age --cv 3",
        "min_cell | regress --masked --formula dose~I(age==29)",
        "min_cell | regress --masked --formula died~I(5+(age==29)*dose)",
        "min_cell | regress --masked --formula I(age!=29)~dose --family binomial",
        "min_cell | regress --masked --formula dose~sex+offset(9*(age==29))",
        "min_cell | regress --masked --formula dose~sex*ward",
        "min_cell | train --masked --target died --features age --categorical age",
        "min_cell | train --masked --target weight --features age",
        "max_terms_per_row | regress --masked --formula died~(age+dose+log(age)+log(dose)+sqrt(age))^3",
        "columns | regress --masked --formula dose~income",
        "columns | regress --masked --formula dose~.",
        "columns | train --masked --target died",
        "columns | train --masked --target died --features age --cv 2 --cv-group income"
      })
  void refusesBeforeAnythingFromTheRowsIsSent(String rule, String command) {
    assertRefused(rule, command);
    assertNextJobRuns();
  }

  @Test
  void refusesAJobInWhichASiteHasNoRows() {
    AtomicFiles.writeString(sites.data(2), Patients.HEADER);
    int before = audit().size();
    // Every site sees that too few are left for masks, so any of them may be the first to say so.
    assertThat(run(FINE).exits(2).err()).containsPattern("min_sites|three sites");
    assertThat(line(before).get("sent_unmasked").list(JsonValue::text)).containsExactly("keys");
    writeTables();
    assertNextJobRuns();
  }

  /** For what only the other sites' answers can show. */
  private static void assertRefusedBeforeAnyGradient(String rule, String command) {
    int before = audit().size();
    assertThat(run(command).exits(2).err())
        .contains("agent 1 refuses the job under its policy's rule " + rule + ":");
    JsonValue line = line(before);
    assertThat(line.get("result").text()).isEqualTo("refused");
    assertThat(line.get("sent_unmasked").list(JsonValue::text)).contains("levels");
    for (String field : List.of("sent_unmasked", "sent_masked")) {
      assertThat(line.get(field).list(JsonValue::text))
          .isSubsetOf(
              "keys",
              "columns",
              "levels",
              "survey",
              "missing_counts",
              "features",
              "feature_moments",
              "group_counts");
    }
  }

  @Test
  void refusesAJobInWhichASiteTurnsOutToHaveNoUsableRow() throws IOException {
    AtomicFiles.writeString(sites.data(2), Patients.HEADER + "50,m,a,,,1,0,7\n,f,b,2,,0,0,8\n");
    withPolicy(
        "min_sites: 3",
        () -> assertRefusedBeforeAnyGradient("min_sites", "regress --formula dose~age"));
    writeTables();
    assertNextJobRuns();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "regress --masked --formula dose~ward",
        "train --masked --target died --features ward"
      })
  void refusesTermsThatOnlyAnotherSitesLevelsAdd(String command) {
    StringBuilder table = new StringBuilder(Patients.HEADER);
    for (int row = 0; row < 96; row++) {
      table.append("50,m,w" + row % 16 + "," + row + ",," + row % 2 + ",0,7\n");
    }
    AtomicFiles.writeString(sites.data(2), table.toString());
    assertRefusedBeforeAnyGradient("max_terms_per_row", command);
    writeTables();
    assertNextJobRuns();
  }

  @Test
  void refusesASmallFoldOfGroups() {
    assertRefusedBeforeAnyGradient(
        "min_rows", "train --masked --target died --features age --cv 2 --cv-group ward");
    assertNextJobRuns();
  }

  @Test
  void aRefusalToResumeCountsNoRows() {
    assertNextJobRuns();
    Patients.write(sites.data(1), 1, 54);
    int before = audit().size();
    assertThat(run(FINE, "--resume").exits(2).err())
        .contains("the data has changed at agent 1")
        .doesNotContain(" 48", " 54");
    assertThat(line(before).get("result").text()).isEqualTo("failed");
    assertNextJobRuns();
  }

  /** The outcome has the rows in use, so the difference would be those that a site has dropped. */
  @Test
  void aMaskedSiteWithoutAPolicyDoesNotTellHowManyRowsItHasRead() {
    assertNextJobRuns();
    assertThat(sites.status(0).getRows()).isNegative();
  }

  @Test
  void refusesFewerSitesThanItAsksFor() throws IOException {
    withPolicy("min_sites: 4", () -> assertRefused("min_sites", FINE));
    assertNextJobRuns();
  }

  @Test
  void refusesRowsThatComeWithTheJob() {
    assertRefused("own_rows", "regress --masked --formula dose~age", sites.data(0));
    assertNextJobRuns();
  }

  private static void withPolicy(String text, Runnable jobs) throws IOException {
    sites.without(1, () -> AtomicFiles.writeString(sites.policy(1), text));
    try {
      jobs.run();
    } finally {
      String sample = PolicyFileTest.sample();
      sites.without(1, () -> AtomicFiles.writeString(sites.policy(1), sample));
    }
  }

  @Test
  void holdsLibsvmRowsToItsRulesToo() throws IOException {
    IntStream.range(0, 3).forEach(id -> Cli.writeRows(sites.data(id), 30, id, 1, 1));
    String rows = Cli.read(sites.data(1));
    assertRefused("columns", "train --masked");
    withPolicy(
        "min_cell: 3",
        () -> {
          for (String odd : List.of("1 1:1 2:1 7:1\n", "5 1:1 2:1\n")) {
            AtomicFiles.writeString(sites.data(1), rows + odd);
            assertRefused("min_cell", "train");
          }
          AtomicFiles.writeString(sites.data(1), rows);
          run("train").exits(0);
        });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "regress --masked --formula dose~log(age-29)",
        "train --masked --loss poisson --target lab --features age"
      })
  void anErrorDoesNotTellWhichRowIsTheCause(String command) {
    int logged = sites.log().length();
    assertThat(run(command).exits(2).err())
        .contains("that agent's log")
        .doesNotContainPattern("(line|row) [0-9]");
    assertThat(sites.log().substring(logged)).containsPattern("line [0-9]");
    assertNextJobRuns();
  }

  @Test
  void theAuditLogHasBothJobsAfterARestart() {
    assertRefused("min_cell", "regress --masked --formula dose~I(age==29)");
    assertNextJobRuns();
    String before = Cli.read(sites.audit(1));
    sites.without(1, () -> {});
    assertThat(Cli.read(sites.audit(1))).isEqualTo(before);
    List<JsonValue> both = audit().subList(audit().size() - 2, audit().size());
    assertThat(both)
        .extracting(line -> line.get("settings").get("formula").text())
        .containsExactly("dose~I(age==29)", "dose~age+sex+ward+.site");
    assertThat(both)
        .allSatisfy(
            line ->
                assertThat(line.get("asked_by").text())
                    .contains("CN=launcher", "serial", "127.0.0.1"));
    assertNextJobRuns();
  }

  @Test
  void aRestartInAMaskedJobChangesNoBitAndAddsNoLine() {
    assertNextJobRuns();
    String table = Cli.read(folder.resolve("out/coefficients.csv"));
    int before = audit().size();
    sites.hold(true);
    CompletableFuture<Cli> job = CompletableFuture.supplyAsync(() -> run(FINE));
    Path pending = sites.audit(1).resolveSibling("audit.pending");
    Eventually.await(
        "the key is out", () -> Files.exists(pending) && Cli.read(pending).contains("\"keys\""));
    sites.without(1, () -> {});
    sites.hold(false);
    job.join().exits(0);
    assertThat(Cli.read(folder.resolve("out/coefficients.csv"))).isEqualTo(table);
    assertThat(line(before).get("result").text()).isEqualTo("finished");
  }

  @Test
  void theJavaApiMasks() {
    Trainer trainer = Trainer.create().regress("gaussian", "dose ~ age").cluster(sites.file());
    assertThat(trainer.masked().train(Dataset.onAgents()).converged()).isTrue();
  }
}
