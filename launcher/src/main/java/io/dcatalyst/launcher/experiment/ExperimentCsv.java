package io.dcatalyst.launcher.experiment;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Splitter;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.io.TextInput;
import io.dcatalyst.launcher.experiment.Curve.Point;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * One experiment's two CSV files, rewritten after each measurement. A row's leading fields say all
 * that it depends on, so a later run can take it over instead of measuring again.
 */
final class ExperimentCsv {
  private static final int MOST_BYTES = 64 << 20;

  private final CsvFile curves;
  private final CsvFile constants;

  ExperimentCsv(Path folder, String experiment, boolean resume) {
    curves =
        new CsvFile(
            folder.resolve(experiment + ".csv"),
            "problem,method,set,budget",
            "iterations,rounds,bytes_sent,passes,cpu_seconds,error,moreau",
            resume);
    constants =
        new CsvFile(folder.resolve(experiment + "-constants.csv"), "problem", "name,value", resume);
  }

  Curve curve(String problem, MethodSetting method, Budget budget, Supplier<Curve> measure) {
    String key =
        Stream.of(
                problem,
                method.label(),
                method.overrides(),
                "error=%s rounds=%s passes=%s"
                    .formatted(budget.error(), budget.rounds(), budget.passes()))
            .map(field -> field.replace(',', ' '))
            .collect(joining(","));
    List<Point> points =
        curves.rows(
            key,
            () -> measure.get().points().stream().map(ExperimentCsv::fields).toList(),
            ExperimentCsv::point);
    return new Curve(method.label(), method.overrides(), points);
  }

  Map<String, Double> constants(String problem, Supplier<Map<String, Double>> measure) {
    Map<String, Double> values = new LinkedHashMap<>();
    constants
        .rows(
            problem,
            () ->
                measure.get().entrySet().stream()
                    .map(entry -> List.of(entry.getKey(), entry.getValue().toString()))
                    .toList(),
            fields -> Map.entry(fields.get(0), Double.valueOf(fields.get(1))))
        .forEach(entry -> values.put(entry.getKey(), entry.getValue()));
    return values;
  }

  /** Drops what an earlier run left and this one has not asked for. */
  void tidy() {
    curves.tidy();
    constants.tidy();
  }

  private static List<String> fields(Point p) {
    Object moreau = Double.isNaN(p.moreau()) ? "" : p.moreau();
    return Stream.of(p.steps(), p.rounds(), p.bytes(), p.passes(), p.seconds(), p.error(), moreau)
        .map(String::valueOf)
        .toList();
  }

  private static Point point(List<String> fields) {
    return new Point(
        Long.parseLong(fields.get(0)),
        Long.parseLong(fields.get(1)),
        Long.parseLong(fields.get(2)),
        Double.parseDouble(fields.get(3)),
        Double.parseDouble(fields.get(4)),
        Double.parseDouble(fields.get(5)),
        fields.get(6).isEmpty() ? Double.NaN : Double.parseDouble(fields.get(6)));
  }

  /** Rows in groups that share their leading fields. No field holds a comma or a quote. */
  private static final class CsvFile {
    private final Path file;
    private final String header;
    private final Map<String, List<List<String>>> groups = new LinkedHashMap<>();
    private final List<String> used = new ArrayList<>();

    CsvFile(Path file, String keyColumns, String valueColumns, boolean resume) {
      this.file = file;
      header = keyColumns + "," + valueColumns;
      if (resume && Files.exists(file)) {
        load(split(keyColumns).size());
      }
    }

    private void load(int keyFields) {
      List<String> lines = TextInput.readString(file, MOST_BYTES).lines().toList();
      if (lines.isEmpty() || !lines.get(0).equals(header)) {
        throw unreadable();
      }
      for (String line : lines.subList(1, lines.size())) {
        List<String> fields = split(line);
        if (fields.size() == split(header).size()) {
          groups
              .computeIfAbsent(
                  String.join(",", fields.subList(0, keyFields)), k -> new ArrayList<>())
              .add(fields.subList(keyFields, fields.size()));
        } else if (!line.isBlank()) {
          throw unreadable();
        }
      }
    }

    <T> List<T> rows(
        String key, Supplier<List<List<String>>> measure, Function<List<String>, T> parser) {
      used.add(key);
      List<List<String>> rows = groups.get(key);
      if (rows == null) {
        rows = measure.get();
        groups.put(key, rows);
        write();
      }
      try {
        return rows.stream().map(parser).toList();
      } catch (NumberFormatException e) {
        throw unreadable();
      }
    }

    void tidy() {
      groups.keySet().retainAll(used);
      write();
    }

    private void write() {
      StringBuilder text = new StringBuilder(header).append('\n');
      groups.forEach(
          (key, rows) ->
              rows.forEach(row -> text.append(key + "," + String.join(",", row)).append('\n')));
      AtomicFiles.writeString(file, text.toString());
    }

    private InputException unreadable() {
      return new InputException(file + " is not as it was written; run again without --resume");
    }

    private static List<String> split(String line) {
      return Splitter.on(',').splitToList(line);
    }
  }
}
