package io.dcatalyst.common.table;

import io.dcatalyst.common.io.Decimals;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import org.jspecify.annotations.Nullable;

/** Takes one column's cell of the current row, in whichever type the format has it. */
public final class ColumnWriter {
  private final BatchWriter rows;
  private final int position;
  private final @Nullable Cells cells;
  private final String @Nullable [] texts;

  ColumnWriter(BatchWriter rows, int position, @Nullable Cells cells, String @Nullable [] texts) {
    this.rows = rows;
    this.position = position;
    this.cells = cells;
    this.texts = texts;
  }

  /** The column's place in {@link Table#columns}. */
  public int position() {
    return position;
  }

  public void missing() {
    if (cells != null) {
      cells.set(rows.row(), CellKind.MISSING, Double.NaN, Cells.NO_CODE);
    }
    keep("");
  }

  /** Text, which means what it would in a CSV file: "NA" is missing and "1.5" a number. */
  public void text(String text) {
    if (cells != null) {
      rows.hold(cells.setText(rows.row(), text));
    }
    keep(text);
  }

  /**
   * Saves a reader of text the making of a string, for digits that it has parsed already.
   *
   * @param mark the decimal mark among them, or {@link Notation#UNKNOWN} if there is none
   * @return whether the number was taken; if not, give the cell to {@link #text}
   */
  public boolean offerDigits(double value, char mark) {
    if (texts != null || cells == null || !cells.isPlain(mark)) {
      return false;
    }
    cells.setNumber(rows.row(), value);
    return true;
  }

  /** NaN is missing. An infinity is text, so that it is reported as a stray cell. */
  public void number(double value) {
    if (Double.isNaN(value)) {
      missing();
    } else if (Double.isInfinite(value)) {
      text(value > 0 ? "Inf" : "-Inf");
    } else {
      setNumber(value);
      if (texts != null) {
        keep(Decimals.shortest(value));
      }
    }
  }

  /** As {@link #number}, but all digits are kept when the column is wanted as text. */
  public void integer(long value) {
    setNumber((double) value);
    if (texts != null) {
      keep(Long.toString(value));
    }
  }

  /** As {@link #integer}. */
  public void decimal(BigDecimal value) {
    number(value.doubleValue());
    if (texts != null) {
      keep(value.toPlainString());
    }
  }

  public void bool(boolean value) {
    text(value ? "TRUE" : "FALSE");
  }

  /** Days since 1970. */
  public void date(double days) {
    if (!(Math.abs(days) <= Days.MOST)) {
      missing();
      return;
    }
    if (cells != null) {
      cells.set(rows.row(), CellKind.DATE, days, Cells.NO_CODE);
    }
    if (texts != null) {
      keep(Days.format(days));
    }
  }

  /** A number, a boolean, a date of {@code java.time}, null, or anything else as its text. */
  public void object(@Nullable Object value) {
    if (value == null) {
      missing();
    } else if (value instanceof Long whole) {
      integer(whole);
    } else if (value instanceof BigDecimal decimal) {
      decimal(decimal);
    } else if (value instanceof Number number) {
      number(number.doubleValue());
    } else if (value instanceof Boolean truth) {
      bool(truth);
    } else if (value instanceof LocalDate day) {
      date((double) day.toEpochDay());
    } else if (value instanceof LocalDateTime time) {
      object(time.toInstant(ZoneOffset.UTC));
    } else if (value instanceof OffsetDateTime time) {
      object(time.toInstant());
    } else if (value instanceof ZonedDateTime time) {
      object(time.toInstant());
    } else if (value instanceof Instant time) {
      date(Days.of(time.getEpochSecond(), time.getNano()));
    } else {
      text(value.toString());
    }
  }

  private void setNumber(double value) {
    if (cells != null) {
      cells.setNumber(rows.row(), value);
    }
  }

  private void keep(String text) {
    if (texts != null) {
      rows.hold(text.length());
      texts[rows.row()] = text;
    }
  }
}
