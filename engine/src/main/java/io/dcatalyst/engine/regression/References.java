package io.dcatalyst.engine.regression;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.encoding.Levels;
import io.dcatalyst.common.frame.ColumnMessages;
import io.dcatalyst.common.io.DecimalParser;
import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.common.table.ColumnNames;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;

/** Puts the levels that {@code --reference} names first. */
final class References {
  private final Map<String, String> given;
  private final Set<String> applied = new HashSet<>();

  References(Map<String, String> given) {
    this.given = given;
  }

  /** {@code names} are what the user may call the factor. */
  Levels apply(Levels levels, String... names) {
    for (Map.Entry<String, String> reference : given.entrySet()) {
      String key = ColumnNames.key(reference.getKey());
      for (String name : names) {
        if (key.equals(ColumnNames.key(name))
            || key.equals(ColumnNames.key("factor(" + name + ")"))) {
          applied.add(reference.getKey());
          List<String> order = new ArrayList<>(levels.names());
          order.add(0, order.remove(position(levels, reference.getKey(), reference.getValue())));
          return new Levels(order);
        }
      }
    }
    return levels;
  }

  private static int position(Levels levels, String column, String level) {
    int position = levels.position(level.strip());
    OptionalDouble number = DecimalParser.parse(level.strip());
    if (position == Levels.UNSEEN && number.isPresent()) {
      position = levels.position(Decimals.shortest(number.getAsDouble()));
    }
    if (position == Levels.UNSEEN) {
      throw new InputException(
          "--reference "
              + column
              + "="
              + level
              + ": the rows used have only the levels "
              + ColumnMessages.list(levels.names()));
    }
    return position;
  }

  void requireAllApplied() {
    for (String column : given.keySet()) {
      if (!applied.contains(column)) {
        throw new InputException(
            "--reference "
                + column
                + ": the formula has no such factor; numbers are levels only inside factor()");
      }
    }
  }
}
