package io.dcatalyst.common.table;

import io.dcatalyst.common.io.Decimals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One column of a {@link Batch}. Cells that are neither numbers nor missing share a dictionary,
 * which starts afresh with each batch, so a column of ids takes no more memory than any other.
 */
public final class Cells {
  /** The {@link #code} of a cell that is not in the dictionary. */
  public static final int NO_CODE = -1;

  private record Entry(int code, CellKind kind, double number) {}

  private final Notation notation;
  private final long[] lines;

  /** Null for a number, so that storing one touches a single array. */
  private final @Nullable CellKind[] kinds;

  private final double[] numbers;
  private final int[] codes;
  private final List<String> dictionary = new ArrayList<>();
  private final Map<String, Entry> entries = new HashMap<>();
  private int others;

  Cells(Notation notation, long[] lines) {
    this.notation = notation;
    this.lines = lines;
    kinds = new CellKind[lines.length];
    numbers = new double[lines.length];
    codes = new int[lines.length];
  }

  public CellKind kind(int row) {
    CellKind kind = kinds[row];
    return kind == null ? CellKind.NUMBER : kind;
  }

  /** Whether every cell of this batch is a number, so that {@link #numbers} says it all. */
  public boolean isAllNumbers() {
    return others == 0;
  }

  /** A number's value, never −0; 1 for true and 0 for false; NaN for a missing cell or text. */
  public double number(int row) {
    return numbers[row];
  }

  /** {@link #number} for all rows. The array is longer than the batch, and is not to be changed. */
  public double[] numbers() {
    return numbers;
  }

  /**
   * A date's days since 1970. Ask only if the column is used, as it may take another pass.
   *
   * @throws io.dcatalyst.common.InputException if day and month could be either way round
   */
  public double days(int row) {
    if (!Double.isNaN(numbers[row])) {
      if (codes[row] != NO_CODE) {
        notation.checkOrder(text(row), lines[row]);
      }
      return numbers[row];
    }
    return notation.days(text(row), Objects.requireNonNull(DateText.of(text(row))), lines[row]);
  }

  /** The cell's place in {@link #dictionary}. Every text, boolean and dot has one. */
  public int code(int row) {
    return kind(row) == CellKind.NUMBER ? NO_CODE : codes[row];
  }

  /** The distinct texts of this batch, without outer spaces. */
  public List<String> dictionary() {
    return dictionary;
  }

  /** Any cell as text, for a level or a message: 1.0 and 1,0 give "1", and a missing cell "". */
  public String text(int row) {
    if (code(row) != NO_CODE) {
      return dictionary.get(codes[row]);
    }
    return switch (kind(row)) {
      case NUMBER -> Decimals.shortest(numbers[row]);
      case DATE -> Days.format(numbers[row]);
      default -> "";
    };
  }

  void setNumber(int row, double value) {
    // Adding 0 turns -0 into 0.
    numbers[row] = value + 0.0;
  }

  void set(int row, CellKind kind, double number, int code) {
    kinds[row] = kind;
    numbers[row] = number;
    codes[row] = code;
    others++;
  }

  /** Finds out what the text is. Returns how many characters the dictionary grew by. */
  int setText(int row, String written) {
    Entry entry = entries.get(written);
    int growth = 0;
    if (entry == null) {
      entry = entryOf(CellText.tidy(written), lines[row]);
      if (entry.kind() == CellKind.NUMBER) {
        setNumber(row, entry.number());
        return 0;
      }
      entries.put(written, entry);
      growth = written.length();
    }
    set(row, entry.kind(), entry.number(), entry.code());
    return growth;
  }

  private Entry entryOf(String text, long line) {
    if (CellText.isMissing(text)) {
      return new Entry(NO_CODE, CellKind.MISSING, Double.NaN);
    }
    double number = notation.number(text, line);
    if (!Double.isNaN(number)) {
      return new Entry(NO_CODE, CellKind.NUMBER, number);
    }
    return entries.computeIfAbsent(text, this::addToDictionary);
  }

  private Entry addToDictionary(String text) {
    int code = dictionary.size();
    dictionary.add(text);
    if (text.equals(".")) {
      return new Entry(code, CellKind.DOT, Double.NaN);
    }
    if (CellText.isBoolean(text)) {
      return new Entry(code, CellKind.BOOLEAN, text.equalsIgnoreCase("true") ? 1 : 0);
    }
    DateText date = DateText.of(text);
    notation.learnText(date);
    return date == null
        ? new Entry(code, CellKind.TEXT, Double.NaN)
        : new Entry(code, CellKind.DATE, date.certain());
  }

  boolean isPlain(char mark) {
    return notation.isPlain(mark);
  }

  void clear() {
    if (others > 0) {
      Arrays.fill(kinds, null);
    }
    dictionary.clear();
    entries.clear();
    others = 0;
  }
}
