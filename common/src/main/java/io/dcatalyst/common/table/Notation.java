package io.dcatalyst.common.table;

import static io.dcatalyst.common.io.FileErrors.quote;

import io.dcatalyst.common.InputException;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How one column writes its numbers and dates, learnt from the cells that can be read in only one
 * way. It settles those that can be read in two, such as 1,234 and 01/02/2024, or refuses them.
 */
public final class Notation {
  /** In place of a decimal mark. */
  public static final char UNKNOWN = 0;

  private static final Pattern CODE = Pattern.compile("\\([0-9]+\\)");

  private final Table table;
  private final String column;
  private long numbers;
  private long texts;
  private long numbersWithUnit;
  private char unit = NumberText.NO_UNIT;
  private boolean hasPoints;
  private boolean hasCommas;
  private boolean hasUnbracketed;
  private boolean hasMinus;
  private char markIfPoint = '.';
  private char markIfComma = UNKNOWN;
  private char markRelied = UNKNOWN;
  private boolean hasDayFirst;
  private boolean hasMonthFirst;
  private boolean orderRelied;
  private boolean searchedForOrder;

  Notation(Table table, String column) {
    this.table = table;
    this.column = column;
  }

  /** Takes in a tidy cell from the first rows, before any pass. */
  public void learn(String cell) {
    if (CellText.isMissing(cell) || cell.equals(".")) {
      return;
    }
    NumberText number = NumberText.of(cell);
    if (number == null) {
      learnText(DateText.of(cell));
      return;
    }
    learnMark(number);
    if (number.unit() != NumberText.NO_UNIT) {
      unit = numbersWithUnit++ == 0 ? number.unit() : unit;
    }
  }

  private void learnMark(NumberText number) {
    numbers++;
    hasUnbracketed |= !number.bracketed();
    hasMinus |= !number.bracketed() && (number.withPoint() < 0 || number.withComma() < 0);
    hasPoints |= number.impliedMark() == '.';
    hasCommas |= number.impliedMark() == ',';
  }

  /** Takes in a cell that is no number, and the date that it is, if any. */
  void learnText(@Nullable DateText date) {
    texts++;
    if (date != null) {
      hasDayFirst |= Double.isNaN(date.monthFirst());
      hasMonthFirst |= Double.isNaN(date.dayFirst());
    }
  }

  /**
   * Lets the columns of one file speak for those whose own cells show no decimal mark.
   *
   * @param ifPoint the mark to assume for a cell like 1.234 if they do not agree on one
   * @param ifComma the same for a cell like 1,234
   * @return the mark that they agree on, or {@link #UNKNOWN}
   */
  public static char agree(List<Notation> columns, char ifPoint, char ifComma) {
    boolean points = columns.stream().anyMatch(c -> c.isNumeric() && c.hasPoints);
    boolean commas = columns.stream().anyMatch(c -> c.isNumeric() && c.hasCommas);
    char mark = only(points, commas);
    for (Notation notation : columns) {
      notation.markIfPoint = mark == UNKNOWN ? ifPoint : mark;
      notation.markIfComma = mark == UNKNOWN ? ifComma : mark;
      if (2 * notation.numbersWithUnit <= notation.numbers || !notation.isNumeric()) {
        notation.unit = NumberText.NO_UNIT;
      }
    }
    return mark;
  }

  private static char only(boolean points, boolean commas) {
    return points == commas ? UNKNOWN : points ? '.' : ',';
  }

  private boolean isNumeric() {
    return numbers >= texts;
  }

  /** Whether digits around this mark, or with none, can be taken as they stand. */
  boolean isPlain(char mark) {
    return unit != '%'
        && (mark == UNKNOWN
            || (mark == '.'
                ? !hasCommas && (hasPoints || markRelied == '.')
                : !hasPoints && (hasCommas || markRelied == ',')));
  }

  /** The value of a tidy cell, or NaN if it is no number in this column. */
  double number(String cell, long line) {
    NumberText number = NumberText.of(cell);
    if (number == null || !acceptsUnit(number, cell) || !acceptsBrackets(number, cell)) {
      return Double.NaN;
    }
    learnMark(number);
    if (number.isAmbiguous()) {
      return settle(number, cell, line);
    }
    char mark = number.impliedMark();
    if (mark != UNKNOWN && markRelied != UNKNOWN && mark != markRelied && isNumeric()) {
      throw refusal(
          line,
          cell,
          "has another decimal mark than the rows above were read with",
          "write all numbers with one decimal mark and no thousands separators");
    }
    return number.with(mark);
  }

  private boolean acceptsUnit(NumberText number, String cell) {
    if (number.unit() == NumberText.NO_UNIT) {
      return unit != '%' || number.withPoint() == 0;
    }
    if (number.unit() == unit) {
      String reading = unit == '%' ? "as hundredths" : "without their currency sign";
      table.note(reading, "cells like " + inColumn(cell) + " are read " + reading);
    }
    return number.unit() == unit;
  }

  /** Beside minus signs they mean something else, and a column of (1) and (2) holds codes. */
  private boolean acceptsBrackets(NumberText number, String cell) {
    if (!number.bracketed()) {
      return true;
    }
    if (hasMinus || !isNumeric() || (!hasUnbracketed && CODE.matcher(cell).matches())) {
      return false;
    }
    table.note("brackets", "cells like " + inColumn(cell) + " are read as negative");
    return true;
  }

  private double settle(NumberText number, String cell, long line) {
    boolean hasPoint = cell.indexOf('.') >= 0;
    boolean shown = hasPoints || hasCommas;
    char mark = shown ? only(hasPoints, hasCommas) : hasPoint ? markIfPoint : markIfComma;
    if (mark == UNKNOWN || (markRelied != UNKNOWN && mark != markRelied)) {
      if (!isNumeric()) {
        return Double.NaN;
      }
      throw refusal(
          line,
          cell,
          "is ambiguous, as its mark may separate decimals or thousands",
          "save the table without thousands separators, or with another number of decimals");
    }
    if (markRelied == UNKNOWN && !shown && isNumeric() && !(hasPoint && mark == '.')) {
      String role = hasPoint == (mark == '.') ? "a decimal mark" : "a thousands separator";
      table.note(role, "cells like " + inColumn(cell) + " are taken to have " + role);
    }
    markRelied = mark;
    return number.with(mark);
  }

  /** The value of a date whose day and month could be either way round. */
  double days(String cell, DateText date, long line) {
    if (!hasDayFirst && !hasMonthFirst && !searchedForOrder && table.isRereadable()) {
      // A later row may tell, and a pass teaches this notation as it goes.
      searchedForOrder = true;
      table.read(List.of(column), List.of(), batch -> {});
    }
    if (hasDayFirst == hasMonthFirst) {
      throw ambiguousDate(cell, line);
    }
    orderRelied = true;
    return hasDayFirst ? date.dayFirst() : date.monthFirst();
  }

  /** Refuses a column that turns out to use both orders, after one of them was relied on. */
  void checkOrder(String cell, long line) {
    if (orderRelied && hasDayFirst && hasMonthFirst) {
      throw ambiguousDate(cell, line);
    }
  }

  private InputException ambiguousDate(String cell, long line) {
    String cause =
        hasDayFirst
            ? "is among dates with the day first and dates with the month first, which is ambiguous"
            : "is ambiguous, as no date in the column shows whether the day or the month is first";
    return refusal(line, cell, cause, "write dates as 2024-01-31");
  }

  private InputException refusal(long line, String cell, String cause, String wayOut) {
    return new InputException(
        table.place(line) + ": " + inColumn(cell) + " " + cause + "; " + wayOut);
  }

  private String inColumn(String cell) {
    return quote(cell) + " in column " + quote(column);
  }
}
