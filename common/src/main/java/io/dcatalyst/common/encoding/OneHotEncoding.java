package io.dcatalyst.common.encoding;

import io.dcatalyst.common.io.JsonValue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A feature for each numeric column, and one for each level of the others.
 *
 * @param means by column, what stands in for a missing number; empty if a row that lacks a value
 *     cannot be scored
 */
public record OneHotEncoding(
    Variable outcome, List<Variable> columns, List<Double> means, Optional<String> offset)
    implements Encoding {
  public static final String TYPE = "one-hot";

  @Override
  public List<Variable> inputs() {
    return Stream.concat(columns.stream(), offset.map(Variable::number).stream()).toList();
  }

  @Override
  public Optional<Variable> target() {
    return Optional.of(outcome);
  }

  @Override
  public List<String> features() {
    List<String> names = new ArrayList<>();
    for (Variable column : columns) {
      if (column.isCategorical()) {
        column.levels().names().forEach(level -> names.add(column.name() + "=" + level));
      } else {
        names.add(column.name());
      }
    }
    return names;
  }

  @Override
  public double encode(double[] values, FeatureSink sink) {
    int index = 1;
    for (int c = 0; c < columns.size(); c++) {
      Variable column = columns.get(c);
      double value = values[c];
      if (Double.isNaN(value) && means.isEmpty()) {
        return Double.NaN;
      }
      if (!column.isCategorical()) {
        sink.add(index++, Double.isNaN(value) ? means.get(c) : value);
        continue;
      }
      if (value >= 0) {
        sink.add(index + (int) value, 1);
      }
      index += column.levels().size();
    }
    return offset.isPresent() ? values[columns.size()] : 0;
  }

  @Override
  public boolean needsMoreThanFeatures() {
    return offset.isPresent();
  }

  @Override
  public Map<String, Object> asJson() {
    List<Map<String, Object>> described = columns.stream().map(Variable::asJson).toList();
    for (int c = 0; c < means.size(); c++) {
      if (!columns.get(c).isCategorical()) {
        described.get(c).put("mean", means.get(c));
      }
    }
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("type", TYPE);
    json.put("target", outcome.asJson());
    json.put("missing", means.isEmpty() ? "drop" : "mean");
    offset.ifPresent(name -> json.put("offset", name));
    json.put("columns", described);
    return json;
  }

  public static OneHotEncoding fromJson(JsonValue json) {
    JsonValue columns = json.get("columns");
    return new OneHotEncoding(
        Variable.fromJson(json.get("target")),
        columns.list(Variable::fromJson),
        json.get("missing").text().equals("mean")
            ? columns.list(
                column -> column.find("levels").isPresent() ? 0 : column.get("mean").number())
            : List.of(),
        json.find("offset").map(JsonValue::text));
  }
}
