package io.dcatalyst.tables.grid;

import io.dcatalyst.common.io.DecimalParser;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells the header from the titles above it and the data below. */
final class HeaderSearch {
  private static final int MOST_TITLES = 100;
  private static final Pattern YEAR = Pattern.compile("(19|20)\\d\\d([-/.]\\d.*)?");
  private static final Pattern UNIT = Pattern.compile("[(\\[%°\\p{L}\\p{Sc}].{0,30}");

  /**
   * @param row its index in the sample
   * @param hasNames false if the table starts with data
   */
  record Top(int row, boolean hasNames) {}

  private final GridSample sample;
  private final List<GridRow> rows;
  private final int mostFilled;

  private HeaderSearch(GridSample sample) {
    this.sample = sample;
    rows = sample.rows().subList(0, Math.min(MOST_TITLES, sample.rows().size()));
    mostFilled = rows.stream().filter(this::fits).mapToInt(GridRow::filled).max().orElse(0);
  }

  /** The first row of the table, in a sample that is not empty. */
  static Top find(GridSample sample) {
    return new HeaderSearch(sample).find();
  }

  private Top find() {
    int named = bestRowOfNames();
    if (named >= 0 && isFull(rows.get(named))) {
      return new Top(named, true);
    }
    int first =
        IntStream.range(0, rows.size())
            .filter(i -> isFull(rows.get(i)) && !isLabelled(rows.get(i)))
            .min()
            .orElse(0);
    if (!isData(first)) {
      return new Top(isUnderFewNames(first) ? first - 1 : first, true);
    }
    // Names that are too few or too many are better refused than skipped as a title.
    boolean namesAbove =
        first > 0 && (rows.get(first - 1).filled() > 1 || rows.get(first - 1).isBlank(0));
    return namesAbove ? new Top(first - 1, true) : new Top(first, false);
  }

  /** Whether a row that could pass for names is rather the first under a header with gaps. */
  private boolean isUnderFewNames(int index) {
    if (index == 0) {
      return false;
    }
    GridRow above = rows.get(index - 1);
    GridRow row = rows.get(index);
    if (above.line() + 1 < row.line()
        || above.filled() < 2
        || !fits(above)
        || hasValues(above)
        || isLabelled(above)
        || isProse(above)) {
      return false;
    }
    if (valueFields().findAny().isEmpty()) {
      // Levels come again one by one, and a header only as a whole.
      long recurring = fields(row).filter(f -> row.isWords(f) && recurs(index, f)).count();
      return recurring > 0 && recurring < row.filled();
    }
    return hasValues(row) && valueFields().noneMatch(row::isWords) && !isSeries(index);
  }

  /** Numbers that name columns are years, or rise as the numbers under them do not. */
  private boolean isSeries(int index) {
    GridRow row = rows.get(index);
    return valueFields().allMatch(f -> YEAR.matcher(row.tidy(f)).matches())
        || (rises(row) && !(index + 1 < rows.size() && rises(rows.get(index + 1))));
  }

  private boolean rises(GridRow row) {
    List<Double> numbers =
        valueFields().mapToObj(f -> DecimalParser.parse(row.tidy(f)).orElse(Double.NaN)).toList();
    return numbers.size() > 2
        && IntStream.range(1, numbers.size()).allMatch(i -> numbers.get(i) > numbers.get(i - 1));
  }

  /** Of the rows with words where numbers follow, the one with the most names; or -1. */
  private int bestRowOfNames() {
    int best = -1;
    long mostNames = 0;
    int dataRows = 0;
    for (int i = 0; i < rows.size() && dataRows < 2; i++) {
      GridRow row = rows.get(i);
      if (hasValues(row)) {
        dataRows = isFull(row) && sample.lacking(row) == 0 ? dataRows + 1 : 0;
      } else if (fits(row) && valueFields().anyMatch(f -> isName(row, f))) {
        long names = fields(row).mapToObj(row::tidy).filter(t -> !t.isEmpty()).distinct().count();
        boolean afterGap = i > 0 && row.line() > rows.get(i - 1).line() + 1;
        if (names > mostNames
            || (names == mostNames
                && !repeats(row, best)
                && (afterGap || (isProse(rows.get(best)) && !isProse(row))))) {
          best = i;
          mostNames = names;
        }
      }
    }
    return best;
  }

  /** A comment, or a sentence that its commas have cut up. */
  private static boolean isProse(GridRow row) {
    return row.text(0).startsWith("#")
        || (row.size() > 1 && fields(row).skip(1).allMatch(f -> row.text(f).startsWith(" ")));
  }

  private boolean repeats(GridRow row, int earlier) {
    return fields(row).allMatch(f -> row.tidy(f).equals(rows.get(earlier).tidy(f)));
  }

  /** Whether a row under the header has units such as "mg/dl" where numbers follow, and no data. */
  static boolean holdsUnits(GridSample sample, GridRow row) {
    if (row.size() > 1 && fields(row).allMatch(f -> row.tidy(f).equals("(" + (f + 1) + ")"))) {
      // Printed tables number their columns so.
      return true;
    }
    int units = 0;
    for (int field = 0; field < row.size(); field++) {
      if (sample.holdsValues(field)
          && UNIT.matcher(row.tidy(field)).matches()
          && row.isWords(field)) {
        units += "([".indexOf(row.tidy(field).charAt(0)) >= 0 ? 2 : 1;
      } else if (row.tidy(field).equals("-")) {
        units += sample.holdsValues(field) ? 1 : 0;
      } else if (!row.isBlank(field)) {
        return false;
      }
    }
    // One word alone may be a stray cell, which the user must see.
    return units > 1;
  }

  private static boolean isName(GridRow row, int field) {
    return row.isWords(field) && row.text(field).chars().anyMatch(Character::isLetter);
  }

  /** R leaves out the name of its row names, so a header may be one short. */
  private boolean fits(GridRow row) {
    return sample.lacking(row) <= 1 && row.nextFilled(sample.width()) == row.size();
  }

  private boolean isFull(GridRow row) {
    return fits(row) && 2 * row.filled() > mostFilled;
  }

  /** Such as "Site:" and its name, above the table. */
  private boolean isLabelled(GridRow row) {
    return row.tidy(0).endsWith(":") && row.filled() < mostFilled;
  }

  private boolean hasValues(GridRow row) {
    return valueFields().anyMatch(row::isValue);
  }

  /** Names may be numbers too: years beside a name, or pandas' 0, 1, 2. */
  private boolean isData(int index) {
    GridRow row = rows.get(index);
    if (!hasValues(row) || valueFields().anyMatch(row::isWords)) {
      return false;
    }
    if (fields(row).anyMatch(row::isWords)) {
      return fields(row).anyMatch(f -> row.isWords(f) && recurs(index, f));
    }
    boolean countsUp = fields(row).allMatch(f -> row.tidy(f).equals(Integer.toString(f)));
    return !(countsUp && row.size() > 1) && !row.isBlank(0);
  }

  private boolean recurs(int index, int field) {
    String text = rows.get(index).tidy(field);
    return sample.rows().stream().skip(index + 1L).anyMatch(row -> row.tidy(field).equals(text));
  }

  private IntStream valueFields() {
    return IntStream.range(0, sample.width()).filter(sample::holdsValues);
  }

  private static IntStream fields(GridRow row) {
    return IntStream.range(0, row.size());
  }
}
