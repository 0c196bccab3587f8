package io.dcatalyst.tables.csv;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.DecimalParser;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.io.LineBuffer;
import io.dcatalyst.common.table.TableLimits;
import io.dcatalyst.tables.grid.GridRow;
import io.dcatalyst.tables.grid.RowCursor;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * Cuts bytes into records and cells. A number is parsed in the same sweep that finds its end, and
 * nothing is allocated for it; that is why no CSV library is used.
 */
final class CsvCursor implements RowCursor {
  /** In place of a position: a quoted cell goes on past the lines at hand. */
  private static final int UNFINISHED = -1;

  private final String file;
  private final LineBuffer lines;
  private final Dialect dialect;
  private final byte separator;
  private final DecimalParser number;
  private final DecimalParser quotedNumber;
  private final CsvRow row;
  private int position;
  private long line = 1;
  private int breaksInRow;

  /** Parses the numbers that have this decimal mark, and leaves any others as text. */
  CsvCursor(String file, InputStream text, Dialect dialect, Decoder decoder, char mark) {
    this.file = file;
    this.dialect = dialect;
    lines = new LineBuffer(text, TableLimits.ROW_BYTES);
    separator = dialect.separator();
    quotedNumber = new DecimalParser(mark);
    // Outside quotes a separator is no decimal mark, and no byte is this character.
    number = new DecimalParser(mark == separator ? Character.MAX_VALUE : mark);
    row = new CsvRow(dialect, decoder, mark);
  }

  @Override
  public @Nullable GridRow next() throws IOException {
    if (position == lines.end() && !advance()) {
      return null;
    }
    int last = parseRow(lines.bytes(), position);
    while (last == UNFINISHED) {
      if (!advance()) {
        throw unclosedQuote("is never closed");
      }
      last = parseRow(lines.bytes(), position);
    }
    position = lines.nextLine(last, file, line);
    line += 1 + breaksInRow;
    return row;
  }

  private boolean advance() throws IOException {
    try {
      int from = position;
      position = 0;
      return lines.advanceFrom(from);
    } catch (LineBuffer.LineTooLongException e) {
      throw e.at(file, line, "check that each row ends with a line break");
    }
  }

  /** Returns the position of the line end after the record. */
  private int parseRow(byte[] text, int start) {
    row.reset(text, line);
    breaksInRow = 0;
    // Files that were joined have a byte-order mark each.
    int p =
        text[start] == (byte) 0xEF
                && text[start + 1] == (byte) 0xBB
                && text[start + 2] == (byte) 0xBF
            ? start + 3
            : start;
    while (true) {
      p = parseCell(text, p);
      if (p == UNFINISHED || isLineEnd(text[p])) {
        return p;
      }
      if (row.size() > TableLimits.COLUMNS) {
        throw TableLimits.tooManyColumns(place());
      }
      p++;
    }
  }

  /** Returns the position of the separator or line end after the cell. */
  private int parseCell(byte[] text, int start) {
    int end = number.parse(text, start);
    if (end >= 0 && endsCell(text[end])) {
      addNumber(start, end, number);
      return end;
    }
    return parseOtherCell(text, start);
  }

  private int parseOtherCell(byte[] text, int start) {
    int first = skipSpaces(text, start);
    if (separator == ' ' && isLineEnd(text[first]) && row.size() > 0) {
      return first;
    }
    if (text[first] == dialect.quote() && !isLineEnd(text[first])) {
      return parseQuoted(text, first);
    }
    int end = first == start ? -1 : number.parse(text, first);
    if (end >= 0 && endsCell(text[end])) {
      addNumber(first, end, number);
      return end;
    }
    return parseBare(text, separator == ' ' ? first : start);
  }

  private int parseBare(byte[] text, int start) {
    int end = start;
    while (!endsCell(text[end])) {
      end++;
    }
    addText(start, end, CsvRow.TEXT);
    return end;
  }

  private int parseQuoted(byte[] text, int open) {
    byte quote = dialect.quote();
    int limit = Math.min(lines.end(), open + 2 + TableLimits.CELL_LENGTH);
    int breaks = 0;
    byte form = CsvRow.TEXT;
    int p = open + 1;
    for (; p < limit; p++) {
      byte c = text[p];
      if (c == quote || c == '\\') {
        if (dialect.escapes(c, text[p + 1])) {
          form = CsvRow.ESCAPED_TEXT;
          p++;
        } else if (c == quote) {
          break;
        }
      } else if (c == '\r' || (c == '\n' && text[p - 1] != '\r')) {
        breaks++;
      }
    }
    if (p >= limit) {
      if (limit < lines.end()) {
        throw unclosedQuote("is not closed within the limit of 1 MiB for a cell");
      }
      return UNFINISHED;
    }
    int end = separator == ' ' ? p + 1 : skipSpaces(text, p + 1);
    if (!endsCell(text[end])) {
      if (breaks > 0) {
        throw unclosedQuote("is not closed at the end of a cell");
      }
      // As in: "Big" Joe. The quotes are part of the text.
      return parseBare(text, open);
    }
    breaksInRow += breaks;
    if (quotedNumber.parse(text, open + 1) == p) {
      addNumber(open + 1, p, quotedNumber);
    } else {
      addText(open + 1, p, form);
    }
    return end;
  }

  private void addNumber(int start, int end, DecimalParser parsed) {
    row.add(start, end, parsed.hasMark() ? CsvRow.DECIMAL : CsvRow.WHOLE, parsed.value());
  }

  private void addText(int start, int end, byte form) {
    if (end - start > TableLimits.CELL_LENGTH) {
      throw TableLimits.cellTooLong(place());
    }
    row.add(start, end, form, Double.NaN);
  }

  private static int skipSpaces(byte[] text, int start) {
    int p = start;
    while (text[p] == ' ') {
      p++;
    }
    return p;
  }

  private boolean endsCell(byte c) {
    return c == separator || isLineEnd(c);
  }

  private static boolean isLineEnd(byte c) {
    return c == '\n' || c == '\r';
  }

  private String place() {
    return file + ", line " + (line + breaksInRow);
  }

  private InputException unclosedQuote(String how) {
    return FileErrors.atLine(
        file,
        line + breaksInRow,
        "the quote that opens cell "
            + (row.size() + 1)
            + " "
            + how
            + "; the file may be cut off, or a quote within a cell is not doubled");
  }
}
