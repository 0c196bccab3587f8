package io.dcatalyst.launcher.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Splitter;
import com.google.common.collect.Streams;
import io.dcatalyst.common.testing.Shared;
import io.dcatalyst.launcher.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** One of the studies on public tables that R has answered. */
record ReferenceStudy(JsonNode answer) {
  private static final ObjectMapper JSON = new ObjectMapper();

  static List<ReferenceStudy> all() throws IOException {
    JsonNode studies = JSON.readTree(Shared.file("reference/regressions.json").toFile());
    return Streams.stream(studies).map(ReferenceStudy::new).toList();
  }

  String family() {
    return answer.get("family").asText();
  }

  String formula() {
    return answer.get("formula").asText();
  }

  List<Path> files() {
    return Streams.stream(answer.get("files"))
        .map(JsonNode::asText)
        .map(
            file -> Path.of(file).isAbsolute() ? Path.of(file) : Shared.file("data/tables/" + file))
        .toList();
  }

  /** Two sites are too few for masks. A third with one censored row changes no Cox estimate. */
  ReferenceStudy withCensoredSite(Path file) throws IOException {
    List<String> lines = Files.readAllLines(files().get(0));
    String status = formula().replaceFirst("Surv\\(\\w+, (\\w+)\\).*", "$1");
    int column = Splitter.on(',').splitToList(lines.get(0).replace("\"", "")).indexOf(status);
    String censored =
        lines.stream()
            .filter(line -> Splitter.on(',').splitToList(line).get(column).equals("0"))
            .findFirst()
            .orElseThrow();
    Files.write(file, List.of(lines.get(0), censored));
    ObjectNode changed = answer.deepCopy();
    changed.withArray("files").add(file.toString());
    return new ReferenceStudy(changed.put("rows", answer.get("rows").asLong() + 1));
  }

  String siteColumn() {
    return answer.path("site_column").asText("");
  }

  /** The files as one table: the columns that all have, and {@code site}. */
  Path pool(Path file) throws IOException {
    if (files().size() == 1) {
      return files().get(0);
    }
    List<List<List<String>>> tables = new ArrayList<>();
    for (Path site : files()) {
      tables.add(Files.readAllLines(site).stream().map(Splitter.on(',')::splitToList).toList());
    }
    List<String> columns = new ArrayList<>(tables.get(0).get(0));
    tables.forEach(table -> columns.retainAll(table.get(0)));
    List<String> lines = new ArrayList<>(List.of(String.join(",", columns) + ",site"));
    for (int site = 0; site < tables.size(); site++) {
      List<List<String>> table = tables.get(site);
      for (List<String> row : table.subList(1, table.size())) {
        lines.add(
            columns.stream()
                    .map(name -> row.get(table.get(0).indexOf(name)))
                    .collect(Collectors.joining(","))
                + ","
                + site);
      }
    }
    return Files.write(file, lines);
  }

  /** The same model, for rows that are dealt out anyhow. */
  String pooledFormula() {
    String strata = " + strata(" + (siteColumn().isEmpty() ? "site" : siteColumn()) + ")";
    return formula().replace(".site", "factor(site)") + (family().equals("cox") ? strata : "");
  }

  /** Runs it, with robust errors too if R has given those, and returns the most rounds. */
  long check(String formula, Path out, List<Object> where) throws IOException {
    List<Object> command =
        new ArrayList<>(
            List.of("regress --family", family(), "--formula", Cli.word(formula), "--out", out));
    command.addAll(where);
    if (answer.has("row_weight")) {
      command.add("--row-weight " + answer.get("row_weight").asText());
    }
    Cli.run(command.toArray()).exits(0);
    long rounds = compare(out, "std_error");
    if (answer.get("terms").get(0).has("robust_std_error")) {
      command.add("--robust");
      Cli.run(command.toArray()).exits(0);
      rounds = Math.max(rounds, compare(out, "robust_std_error"));
    }
    return rounds;
  }

  private long compare(Path out, String error) throws IOException {
    List<List<String>> rows =
        Files.readAllLines(out.resolve("coefficients.csv")).stream()
            .skip(1)
            .map(line -> Splitter.on(',').splitToList(line.replace("factor(site)", ".site")))
            .toList();
    assertThat(rows.stream().filter(row -> row.get(1).isEmpty()).map(row -> row.get(0)))
        .containsExactlyElementsOf(
            Streams.stream(answer.get("aliased")).map(JsonNode::asText).toList());
    List<List<String>> estimated = rows.stream().filter(row -> !row.get(1).isEmpty()).toList();
    assertThat(estimated).hasSize(answer.get("terms").size());
    for (int j = 0; j < estimated.size(); j++) {
      JsonNode term = answer.get("terms").get(j);
      List<String> row = estimated.get(j);
      assertThat(row.get(0)).isEqualTo(term.get("term").asText());
      assertThat(Double.parseDouble(row.get(1)))
          .as("%s", row)
          .isCloseTo(
              term.get("estimate").asDouble(), within(1e-6 * term.get("std_error").asDouble()));
      assertClose(Double.parseDouble(row.get(2)), term, error, 1e-6);
      if (error.equals("std_error")) {
        assertClose(Double.parseDouble(row.get(4)), term, "p_value", 1e-3);
      }
    }

    JsonNode result = JSON.readTree(out.resolve("result.json").toFile());
    assertThat(result.at("/data/rows").asLong()).isEqualTo(answer.get("rows").asLong());
    assertThat(result.get("gap").asDouble(1)).isLessThan(1e-6);
    for (String name :
        List.of("deviance", "null_deviance", "log_likelihood", "dispersion", "theta")) {
      if (answer.has(name)) {
        assertClose(result.get("regression").path(name).asDouble(), answer, name, 1e-6);
      }
    }
    return result.get("rounds").asLong();
  }

  private static void assertClose(double actual, JsonNode answers, String name, double share) {
    double expected = answers.get(name).asDouble();
    assertThat(actual)
        .as("%s %s", name, answers.path("term").asText())
        .isCloseTo(expected, within(share * Math.abs(expected)));
  }

  @Override
  public String toString() {
    return answer.get("name").asText();
  }
}
