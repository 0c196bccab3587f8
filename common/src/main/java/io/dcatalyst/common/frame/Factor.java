package io.dcatalyst.common.frame;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.encoding.Levels;
import io.dcatalyst.common.io.FileErrors;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;

/** The categories that one site's rows in use fall into, before the sites have pooled them. */
public final class Factor {
  private final String name;
  private final List<String> values;
  private final PagedNumbers codes;

  private Factor(String name, List<String> values, PagedNumbers codes) {
    this.name = name;
    this.values = values;
    this.codes = codes;
  }

  /** Empty text is missing. */
  public static Factor ofTexts(String name, BitSet rows, IntFunction<String> text) {
    return of(name, rows, text, String::isEmpty, value -> value);
  }

  /** NaN is missing. */
  public static Factor ofNumbers(
      String name, BitSet rows, IntToDoubleFunction number, DoubleFunction<String> spelling) {
    return of(
        name,
        rows,
        row -> number.applyAsDouble(row) + 0.0,
        value -> value.isNaN(),
        spelling::apply);
  }

  private static <T> Factor of(
      String name,
      BitSet rows,
      IntFunction<T> cell,
      Predicate<T> missing,
      Function<T, String> spelling) {
    Map<T, Integer> seen = new LinkedHashMap<>();
    PagedNumbers.Builder codes = new PagedNumbers.Builder();
    for (int row = rows.nextSetBit(0); row >= 0; row = rows.nextSetBit(row + 1)) {
      T value = cell.apply(row);
      if (!missing.test(value)) {
        Integer known = seen.get(value);
        codes.set(row, known != null ? known : seen.size());
        if (known == null) {
          seen.put(value, seen.size());
        }
        if (seen.size() > Levels.MOST) {
          throw tooManyLevels(name);
        }
      }
    }
    return new Factor(name, seen.keySet().stream().map(spelling).toList(), codes.build());
  }

  public static InputException tooManyLevels(String column) {
    return new InputException(
        "column "
            + FileErrors.quote(column)
            + " has too many levels: the limit is "
            + Levels.MOST
            + " in a column, and "
            + TableScan.MOST_DICTIONARY_MEGABYTES
            + " MB in all of a table's; merge its rare levels, or leave it out with --ignore");
  }

  public String name() {
    return name;
  }

  /** Those that occur, sorted, so that they tell nothing of the rows' order. */
  public List<String> values() {
    return values.stream().sorted().toList();
  }

  /** By row, its position among the levels that were agreed on, or NaN if it has no value. */
  public IntToDoubleFunction positionsIn(Levels levels) {
    int[] positions = values.stream().mapToInt(levels::position).toArray();
    return row -> {
      double code = codes.get(row);
      return Double.isNaN(code) ? code : positions[(int) code];
    };
  }
}
