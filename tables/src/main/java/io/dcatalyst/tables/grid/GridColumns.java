package io.dcatalyst.tables.grid;

import io.dcatalyst.common.table.CellText;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Which fields of a grid are the table's columns: not an index, and not the blanks around it. */
final class GridColumns {
  /** What pandas and readr call an index after reading it back. */
  private static final Pattern SAVED_INDEX = Pattern.compile("Unnamed: 0(\\.\\d+)*|\\.\\.\\.1");

  private static final Pattern INTEGER = Pattern.compile("[0-9]{1,18}");

  private final List<GridRow> body;
  private final List<String> names = new ArrayList<>();
  private final List<Integer> fields = new ArrayList<>();
  private final List<Integer> vacant = new ArrayList<>();
  private boolean hasIndex;
  private final int headerSize;

  /** Takes the header's cells, and the rows of the sample that are under it. */
  GridColumns(List<String> header, List<GridRow> body, boolean mayLackIndexName) {
    this.body = body;
    List<String> cells = new ArrayList<>(header);
    boolean oneShort =
        GridSample.usualSize(body.stream().map(GridRow::size).toList()) == cells.size() + 1
            && body.stream().anyMatch(row -> !row.isBlank(header.size()));
    if (mayLackIndexName && oneShort && isIndex(0)) {
      cells.add(0, "");
    }
    headerSize = cells.size();
    int lastNamed = cells.size() - 1;
    while (lastNamed >= 0 && cells.get(lastNamed).isEmpty()) {
      lastNamed--;
    }
    for (int field = 0; field < cells.size(); field++) {
      String name = cells.get(field);
      boolean mayBeIndex = name.isEmpty() && fields.isEmpty() && field < lastNamed && !hasIndex;
      if (name.isEmpty()
          && lastNamed >= 0
          && isVacant(field, field > lastNamed || names.isEmpty())) {
        vacant.add(field);
      } else if (SAVED_INDEX.matcher(name).matches() || (mayBeIndex && isIndex(field))) {
        hasIndex = true;
      } else {
        names.add(name);
        fields.add(field);
      }
    }
  }

  /** Beside the table, a few remarks do not make a column. */
  private boolean isVacant(int field, boolean beside) {
    long filled = body.stream().filter(row -> !row.isBlank(field)).count();
    return filled == 0 || (beside && 2 * filled < body.size());
  }

  /**
   * Row names all differ, and are no measurements. Row numbers may repeat where tables were joined,
   * and then mostly rise.
   */
  private boolean isIndex(int field) {
    List<String> cells = body.stream().map(row -> row.tidy(field)).toList();
    boolean allDiffer = cells.stream().distinct().count() == cells.size();
    if (!cells.stream().allMatch(INTEGER.asMatchPredicate())) {
      return allDiffer && !cells.stream().allMatch(CellText::isNumber);
    }
    long[] numbers = cells.stream().mapToLong(Long::parseLong).toArray();
    int rises = 0;
    int steps = 0;
    for (int i = 1; i < numbers.length; i++) {
      rises += numbers[i] > numbers[i - 1] ? 1 : 0;
      steps += numbers[i] == numbers[i - 1] + 1 ? 1 : 0;
    }
    return allDiffer || 2 * steps > numbers.length || 4 * rises > 3 * numbers.length;
  }

  List<String> names() {
    return names;
  }

  /** The field of each column. */
  int[] fields() {
    return fields.stream().mapToInt(Integer::intValue).toArray();
  }

  /** The fields under the header that have no name, and hardly a cell. */
  int[] vacant() {
    return vacant.stream().mapToInt(Integer::intValue).toArray();
  }

  boolean hasIndex() {
    return hasIndex;
  }

  int headerSize() {
    return headerSize;
  }
}
