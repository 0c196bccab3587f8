package io.dcatalyst.common.frame;

import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.common.table.Days;
import java.util.BitSet;
import java.util.List;

/** One column of a {@link DataFrame}. */
public final class Column {
  private final String name;
  private final ColumnKind kind;
  private final PagedNumbers numbers;
  private final PagedNumbers dates;
  private final PagedNumbers codes;
  private final List<String> dictionary;

  Column(
      String name,
      ColumnKind kind,
      PagedNumbers numbers,
      PagedNumbers dates,
      PagedNumbers codes,
      List<String> dictionary) {
    this.name = name;
    this.kind = kind;
    this.numbers = numbers;
    this.dates = dates;
    this.codes = codes;
    this.dictionary = dictionary;
  }

  public String name() {
    return name;
  }

  /** Number, date or text. */
  public ColumnKind kind() {
    return kind;
  }

  /** A number, or a date's days since 1970; NaN for any other cell. */
  public double number(int row) {
    double number = numbers.get(row);
    return Double.isNaN(number) ? dates.get(row) : number;
  }

  public boolean isMissing(int row) {
    return code(row) < 0 && Double.isNaN(number(row));
  }

  /** The only text among numbers or dates is a full stop, which is missing there. */
  private int code(int row) {
    double code = kind == ColumnKind.TEXT ? codes.get(row) : Double.NaN;
    return Double.isNaN(code) ? -1 : (int) code;
  }

  /** Any cell as a level's name; empty if it is missing. */
  public String text(int row) {
    if (isMissing(row)) {
      return "";
    }
    if (code(row) >= 0) {
      return dictionary.get(code(row));
    }
    return Double.isNaN(dates.get(row))
        ? Decimals.shortest(numbers.get(row))
        : Days.format(dates.get(row));
  }

  /** Its values in some rows, as categories. */
  public Factor factor(BitSet rows) {
    if (kind == ColumnKind.TEXT) {
      return Factor.ofTexts(name, rows, this::text);
    }
    return Factor.ofNumbers(
        name, rows, this::number, kind == ColumnKind.DATE ? Days::format : Decimals::shortest);
  }
}
