package io.dcatalyst.engine.table;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.frame.Column;
import io.dcatalyst.common.frame.ColumnKind;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.options.Option;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The columns that {@code train}'s options stand for, once the sites know each other's.
 *
 * @param categorical the names of those, the target among them, whose values are levels
 */
record ColumnRoles(
    Column target,
    List<Column> features,
    Set<String> categorical,
    Optional<Column> weight,
    Optional<Column> offset) {

  static ColumnRoles of(TrainingSpec spec, Schema schema, Consumer<String> notes) {
    Set<String> codes = spelt(TableJob.names(spec, Options.CATEGORICAL), schema);
    String targetName = schema.require(spec.get(Options.TARGET));
    Column target = schema.column(targetName, codes.contains(targetName));
    List<Column> features =
        featureNames(spec, schema, codes, notes).stream()
            .map(name -> schema.column(name, codes.contains(name)))
            .toList();
    if (features.isEmpty() && !spec.get(Options.INTERCEPT)) {
      throw new InputException(
          "no column is left to predict "
              + FileErrors.quote(targetName)
              + " from; ids, dates, empty columns and those that a site lacks are left out");
    }
    Set<String> categorical = new HashSet<>(codes);
    Stream.concat(Stream.of(target), features.stream())
        .filter(column -> column.kind() == ColumnKind.TEXT)
        .forEach(column -> categorical.add(column.name()));
    return new ColumnRoles(
        target,
        features,
        categorical,
        numeric(spec, Options.ROW_WEIGHT, schema),
        numeric(spec, Options.OFFSET, schema));
  }

  private static Set<String> spelt(List<String> names, Schema schema) {
    return names.stream()
        .map(schema::spelling)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private static List<String> featureNames(
      TrainingSpec spec, Schema schema, Set<String> codes, Consumer<String> notes) {
    Set<String> taken = spelt(TableJob.names(spec, Options.IGNORE), schema);
    if (!spec.has(Options.FEATURES)) {
      TableJob.ROLES.forEach(role -> spec.find(role).map(schema::spelling).ifPresent(taken::add));
      return schema.others(taken, codes, notes);
    }
    List<String> names = new ArrayList<>(spelt(spec.get(Options.FEATURES), schema));
    names.removeAll(taken);
    List<String> identifiers =
        names.stream().filter(name -> schema.isIdentifier(name, codes.contains(name))).toList();
    if (!identifiers.isEmpty()) {
      notes.accept(Schema.leftOut(identifiers, PooledColumn.LIKE_AN_ID));
    }
    names.removeAll(identifiers);
    return names;
  }

  private static Optional<Column> numeric(TrainingSpec spec, Option<String> role, Schema schema) {
    return spec.find(role).map(name -> schema.numbers(name, role.flag()));
  }

  boolean isCategorical(Column column) {
    return categorical.contains(column.name());
  }
}
