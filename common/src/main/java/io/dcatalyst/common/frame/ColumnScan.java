package io.dcatalyst.common.frame;

import com.google.common.base.Ascii;
import io.dcatalyst.common.data.RowBuffer;
import io.dcatalyst.common.table.CellKind;
import io.dcatalyst.common.table.Cells;
import java.util.HashSet;
import java.util.Set;

/** Turns one column's cells into entries, and finds out from them what kind of column it is. */
final class ColumnScan {
  /** Text with more different numbers among it than this is taken for measurements. */
  private static final int MOST_NUMERIC_LEVELS = 100;

  private static final int LONGEST_STRAY = 100;

  private final String name;
  private final int position;
  private final boolean asked;
  private final TextDictionary dictionary = new TextDictionary();
  private final Sample numbers = new Sample();
  private final Sample dates = new Sample();
  private final Sample texts = new Sample();
  private final Set<Double> someNumbers = new HashSet<>();
  private long coded;
  private boolean hasDots;

  /** By the code that the current batch gives a text, ours plus 1; 0 until it is met. */
  private int[] codes = {};

  /** How many cells are of one kind, and the first of them. */
  private static final class Sample {
    long count;
    long line = Long.MAX_VALUE;
    String text = "";

    void add(Cells cells, int row, long at) {
      if (count++ == 0) {
        line = at;
        text = Ascii.truncate(cells.text(row), LONGEST_STRAY, "");
      }
    }

    Sample earlier(Sample other) {
      return line <= other.line ? this : other;
    }
  }

  /** A date is worked out only if the column is {@code asked} for, as it may be ambiguous. */
  ColumnScan(String name, int position, boolean asked) {
    this.name = name;
    this.position = position;
    this.asked = asked;
  }

  int position() {
    return position;
  }

  TextDictionary dictionary() {
    return dictionary;
  }

  void startBatch(Cells cells, int rows) {
    codes = new int[cells.dictionary().size()];
    // A column of few numbers repeats them all the time, and only text beside them makes it matter.
    if (cells.isAllNumbers() && numbers.count > 100L * MOST_NUMERIC_LEVELS) {
      return;
    }
    for (int row = 0; row < rows && someNumbers.size() <= MOST_NUMERIC_LEVELS; row++) {
      if (cells.kind(row) == CellKind.NUMBER) {
        someNumbers.add(cells.number(row));
      }
    }
  }

  void add(Cells cells, int row, long line, RowBuffer out) {
    CellKind kind = cells.kind(row);
    if (kind == CellKind.NUMBER) {
      numbers.add(cells, row, line);
      out.addEntry(CellIndex.of(position, CellIndex.NUMBER), cells.number(row));
    } else if (kind != CellKind.MISSING) {
      addOther(kind, cells, row, line, out);
    }
  }

  private void addOther(CellKind kind, Cells cells, int row, long line, RowBuffer out) {
    if (kind == CellKind.DOT) {
      hasDots = true;
    } else {
      (kind == CellKind.DATE ? dates : texts).add(cells, row, line);
    }
    if (kind == CellKind.DATE && (asked || cells.code(row) == Cells.NO_CODE)) {
      out.addEntry(CellIndex.of(position, CellIndex.DATE), cells.days(row));
    } else {
      coded += kind == CellKind.DOT ? 0 : 1;
      out.addEntry(CellIndex.of(position, CellIndex.TEXT), code(cells, row));
    }
  }

  private int code(Cells cells, int row) {
    int local = cells.code(row);
    if (codes[local] == 0) {
      codes[local] = dictionary.code(cells.text(row)) + 1;
    }
    return codes[local] - 1;
  }

  /** A number that is equal for equal cells. */
  double sortKey(Cells cells, int row) {
    if (cells.kind(row) == CellKind.NUMBER) {
      return cells.number(row);
    }
    return cells.code(row) == Cells.NO_CODE ? 0 : code(cells, row);
  }

  ColumnProfile profile() {
    long distinct = Math.min(coded, dictionary.distinct() - (hasDots ? 1 : 0));
    boolean identifier = ColumnProfile.identify(coded, distinct);
    ColumnKind kind = kind(distinct, identifier);
    Sample stray =
        switch (kind) {
          case NUMBER -> texts.earlier(dates);
          case DATE -> texts.earlier(numbers);
          default -> texts;
        };
    return new ColumnProfile(
        name,
        kind,
        coded,
        distinct,
        dictionary.isListed() && !identifier,
        stray.count == 0 ? 0 : stray.line,
        kind == ColumnKind.TEXT || identifier ? "" : stray.text);
  }

  private ColumnKind kind(long distinctTexts, boolean identifier) {
    if (numbers.count + dates.count + texts.count == 0) {
      return ColumnKind.EMPTY;
    }
    if (dates.count >= Math.max(numbers.count, texts.count)) {
      return ColumnKind.DATE;
    }
    // Lab values that are mostly "<5" are still numbers.
    boolean measured =
        !identifier && someNumbers.size() > Math.min(distinctTexts, MOST_NUMERIC_LEVELS);
    return numbers.count >= texts.count || measured ? ColumnKind.NUMBER : ColumnKind.TEXT;
  }
}
