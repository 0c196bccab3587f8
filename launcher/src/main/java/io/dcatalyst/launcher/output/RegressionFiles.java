package io.dcatalyst.launcher.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.table.CsvWriter;
import io.dcatalyst.launcher.regression.RegressionTable;
import io.dcatalyst.launcher.regression.TermRow;
import io.dcatalyst.launcher.report.ForestPlot;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** What {@code regress} adds to the output folder. */
final class RegressionFiles {
  private static final String COVARIANCE = "covariance.csv";
  private static final String FOREST = "forest.svg";

  /** How each file starts. One that only shares its name is the user's, and stays. */
  private static final Map<String, String> MARKS =
      Map.of(
          Coefficients.FILE,
          "term,estimate",
          COVARIANCE,
          "term,",
          FOREST,
          "<svg [^>]*class=\"forest\"");

  private RegressionFiles() {}

  static Map<Path, AtomicFiles.Content> contents(Path out, RegressionTable table) {
    Map<Path, AtomicFiles.Content> files = new LinkedHashMap<>();
    files.put(out.resolve(Coefficients.FILE), bytes -> writeCoefficients(bytes, table));
    if (table.hasErrors()) {
      files.put(out.resolve(COVARIANCE), bytes -> writeCovariance(bytes, table));
    }
    files.put(out.resolve(FOREST), bytes -> bytes.write(ForestPlot.svg(table).getBytes(UTF_8)));
    return files;
  }

  /** An earlier run's tables or plot must not pass for those of the run that was written. */
  static void removeStale(Path out, Set<Path> written) {
    MARKS.forEach(
        (name, mark) -> {
          Path file = out.resolve(name);
          try {
            if (!written.contains(file) && Files.isRegularFile(file) && startsAs(mark, file)) {
              Files.delete(file);
            }
          } catch (IOException e) {
            throw FileErrors.cannotWrite(file, e);
          }
        });
  }

  private static boolean startsAs(String mark, Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return Pattern.compile(mark).matcher(new String(in.readNBytes(200), UTF_8)).lookingAt();
    }
  }

  private static void writeCoefficients(OutputStream out, RegressionTable table)
      throws IOException {
    Writer text = new OutputStreamWriter(out, UTF_8);
    CsvWriter csv = new CsvWriter(text);
    csv.row(List.of("term", "estimate", "std_error", "statistic", "p_value", "lower", "upper"));
    for (TermRow row : table.rows()) {
      csv.text(row.term()).number(row.estimate()).number(row.standardError());
      csv.number(row.statistic())
          .number(row.pValue())
          .number(row.lower())
          .number(row.upper())
          .endRow();
    }
    text.flush();
  }

  private static void writeCovariance(OutputStream out, RegressionTable table) throws IOException {
    Writer text = new OutputStreamWriter(out, UTF_8);
    CsvWriter csv = new CsvWriter(text);
    List<String> terms = table.terms();
    csv.text("term").row(terms);
    for (int i = 0; i < terms.size(); i++) {
      csv.text(terms.get(i));
      for (int j = 0; j < terms.size(); j++) {
        csv.number(table.covariance(i, j));
      }
      csv.endRow();
    }
    text.flush();
  }

  /** The part of {@code result.json} under {@code regression}. */
  static Map<String, Object> json(RegressionTable table) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("family", table.study().family().toString());
    json.put("formula", table.study().formula().text());
    json.put("standard_errors", !table.hasErrors() ? "none" : table.robust() ? "robust" : "model");
    json.put("bound", table.bound().replace(' ', '-').toLowerCase(Locale.ROOT));
    json.putAll(table.estimates().statistics());
    if (!table.runaway().isEmpty()) {
      json.put("separated_terms", table.runaway());
    }
    return json;
  }
}
