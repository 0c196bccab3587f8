package io.dcatalyst.launcher.regression;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.dcatalyst.launcher.testing.Cli;
import io.dcatalyst.launcher.testing.Sites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** R's answers to 15 studies on public tables, through the command line. */
@Tag("slow")
class ReferenceStudiesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 8})
  void matchOverGrpcHoweverTheRowsAreDealt(int agents) throws IOException {
    try (Sites sites = new Sites(folder, agents)) {
      for (ReferenceStudy study : ReferenceStudy.all()) {
        List<Object> where =
            List.of(study.pool(folder.resolve("pooled.csv")), "--cluster", sites.file());
        assertThatCode(() -> study.check(study.pooledFormula(), folder.resolve("out"), where))
            .as("%s", study)
            .doesNotThrowAnyException();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4})
  void matchOverGrpcOnTheSitesOwnFiles(int agents) throws IOException {
    List<ReferenceStudy> studies =
        ReferenceStudy.all().stream().filter(study -> study.files().size() == agents).toList();
    assertThat(studies).isNotEmpty();
    try (Sites sites = new Sites(folder, agents)) {
      for (ReferenceStudy study : studies) {
        for (int id = 0; id < agents; id++) {
          Files.copy(study.files().get(id), sites.data(id), REPLACE_EXISTING);
        }
        study.check(study.formula(), folder.resolve("out"), List.of("--cluster", sites.file()));
      }
    }
  }

  /** A study of one table is dealt to eight sites. */
  @Test
  void matchUnderMasksWithTheSameBitsOnAnyGraph() throws IOException {
    for (ReferenceStudy given : ReferenceStudy.all()) {
      ReferenceStudy study =
          given.files().size() == 2 ? given.withCensoredSite(folder.resolve("third.csv")) : given;
      List<Object> where = new ArrayList<>(study.files());
      if (study.files().size() == 1) {
        where.add(
            study.siteColumn().isEmpty() ? "--agents 8" : "--site-column " + study.siteColumn());
      }
      Set<String> tables = new HashSet<>();
      for (String graph : List.of("ring", "complete")) {
        Cost plain = run(study, where, "--topology " + graph);
        Cost masked = run(study, where, "--masked --topology " + graph);
        tables.add(
            Cli.read(folder.resolve("out/coefficients.csv"))
                + Cli.read(folder.resolve("out/covariance.csv")));
        long diameter = graph.equals("ring") ? plain.agents() / 2 : 1;
        assertThat(masked.rounds())
            .as("rounds of %s, %s", study, graph)
            .isLessThanOrEqualTo(plain.rounds() + 2 * diameter);
        assertThat(masked.bytes())
            .as("bytes of %s, %s", study, graph)
            .isLessThanOrEqualTo(4 * plain.bytes());
      }
      assertThat(tables).as("%s", study).hasSize(1);
    }
  }

  private record Cost(long agents, long rounds, long bytes) {}

  private Cost run(ReferenceStudy study, List<Object> where, String options) throws IOException {
    Path out = folder.resolve("out");
    List<Object> all = new ArrayList<>(where);
    all.add("--runtime threads " + options);
    long rounds = study.check(study.formula(), out, all);
    List<Object> bytes = Cli.ofAgents(out, "bytes_sent");
    return new Cost(
        bytes.size(), rounds, bytes.stream().mapToLong(sent -> ((Number) sent).longValue()).sum());
  }

  @Test
  void takeFewRoundsOnACompleteGraph() throws IOException {
    assertThat(ReferenceStudy.all())
        .hasSize(15)
        .allSatisfy(
            study -> {
              List<Object> where = new ArrayList<>(study.files());
              where.add("--runtime threads --topology complete");
              if (study.files().size() == 1) {
                where.add(
                    study.siteColumn().isEmpty()
                        ? "--agents 8"
                        : "--site-column " + study.siteColumn());
              }
              assertThat(study.check(study.formula(), folder.resolve("out"), where))
                  .isLessThanOrEqualTo(study.family().equals("negative-binomial") ? 60 : 25);
            });
  }
}
