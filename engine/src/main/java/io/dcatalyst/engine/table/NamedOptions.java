package io.dcatalyst.engine.table;

import com.google.common.collect.ImmutableSortedMap;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.encoding.Levels;
import io.dcatalyst.common.encoding.OneHotEncoding;
import io.dcatalyst.common.encoding.Variable;
import io.dcatalyst.common.frame.ColumnMessages;
import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.options.ClassWeights;
import io.dcatalyst.common.options.Groups;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.table.CellText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Restates the options that go by a table's names in terms of labels and features. */
public final class NamedOptions {
  private NamedOptions() {}

  public static TrainingSpec resolve(TrainingSpec spec, OneHotEncoding encoding) {
    TrainingSpec resolved = spec;
    if (spec.has(Options.CLASS_WEIGHT) && encoding.outcome().isCategorical()) {
      resolved =
          resolved.with(
              Options.CLASS_WEIGHT, byPosition(spec.get(Options.CLASS_WEIGHT), encoding.outcome()));
    }
    if (spec.has(Options.GROUP_LASSO)
        && !spec.has(Options.GROUPS)
        && !encoding.features().isEmpty()) {
      resolved = resolved.with(Options.GROUPS, byColumn(encoding));
    }
    return resolved;
  }

  private static ClassWeights byPosition(ClassWeights weights, Variable target) {
    Map<String, Double> named = new TreeMap<>(weights.byName());
    weights.byLabel().forEach((label, weight) -> named.put(Decimals.shortest(label), weight));
    Map<Double, Double> byLabel = new TreeMap<>();
    named.forEach(
        (name, weight) -> {
          int position = target.levels().position(CellText.tidy(name));
          if (position == Levels.UNSEEN) {
            throw new InputException(
                "--class-weight names "
                    + FileErrors.quote(name)
                    + ", but the classes are "
                    + ColumnMessages.list(target.levels().names()));
          }
          byLabel.put((double) position, weight);
        });
    return new ClassWeights(ImmutableSortedMap.copyOf(byLabel), ImmutableSortedMap.of());
  }

  /** A column's levels are kept or dropped together. */
  private static Groups byColumn(OneHotEncoding encoding) {
    List<List<Groups.Range>> groups = new ArrayList<>();
    int last = 0;
    for (Variable column : encoding.columns()) {
      int width = column.isCategorical() ? column.levels().size() : 1;
      if (width > 0) {
        groups.add(List.of(new Groups.Range(last + 1, last + width)));
      }
      last += width;
    }
    return new Groups(groups);
  }
}
