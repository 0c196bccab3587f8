package io.dcatalyst.common.data;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.DecimalParser;
import io.dcatalyst.common.io.Digits;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.io.LineBuffer;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Parses one LIBSVM text. The work is split into small methods, one call a row or an entry, which a
 * fresh JVM compiles within the first few kilobytes; nothing is allocated but the blocks.
 */
final class LibsvmParser {
  private static final int REFUSED = -1;

  private final String file;
  private final LineBuffer lines;
  private final RowBuffer buffer;
  private final Preamble preamble;
  private final DecimalParser number = new DecimalParser();
  private long line = 1;
  private long rows;
  private double loneFirstLabel = Double.NaN;

  LibsvmParser(String file, InputStream text, Consumer<RowBlock> sink) {
    this(file, text, new RowBuffer(sink));
  }

  /** Several texts may fill one buffer, in turn. */
  LibsvmParser(String file, InputStream text, RowBuffer buffer) {
    this.file = file;
    this.lines = new LineBuffer(text, LibsvmReader.MAX_LINE_BYTES);
    this.buffer = buffer;
    this.preamble = new Preamble(file);
  }

  List<String> parse(boolean mayBeEmpty) throws IOException {
    List<String> notes = parseRows();
    if (rows == 0) {
      notes.add(noRows(file, mayBeEmpty));
    }
    buffer.flush();
    return notes;
  }

  /** The note on data without rows, if it may be so. */
  static String noRows(String name, boolean mayBeEmpty) {
    String empty = name + " is empty: it has no rows";
    if (!mayBeEmpty) {
      throw new InputException(empty);
    }
    return empty;
  }

  long rows() {
    return rows;
  }

  /** Leaves the last rows in the buffer. */
  List<String> parseRows() throws IOException {
    try {
      while (lines.advance()) {
        parseStretch(lines.bytes(), lines.end());
      }
    } catch (LineBuffer.LineTooLongException e) {
      throw e.at(file, line, "check that each row ends with a line break, or drop rare features");
    }
    List<String> notes = new ArrayList<>(preamble.finish(rows));
    if (rows > 10 && loneFirstLabel == rows - 1) {
      notes.add(
          file
              + ": the lone number on top was read as a row with only a label, but it equals the"
              + " count of the other rows; if it is that count, put # before it");
    }
    return notes;
  }

  private void parseStretch(byte[] text, int end) {
    for (int p = 0; p < end; line++) {
      p = lines.nextLine(parseLine(text, p), file, line);
    }
  }

  /** Returns a position in the line from which the rest can be skipped. */
  private int parseLine(byte[] text, int lineStart) {
    int start = Words.skipBlanks(text, lineStart);
    if (LineBuffer.endsContent(text[start])) {
      return start;
    }
    int afterLabel = number.parse(text, start);
    if (afterLabel < 0 || !Words.endsWord(text, afterLabel)) {
      return refuse(text, start, start);
    }
    // Adding 0 turns -0 into 0.
    double label = number.value() + 0.0;
    int p = Words.skipBlanks(text, afterLabel);
    if (rows == 0 && LineBuffer.endsContent(text[p])) {
      loneFirstLabel = label;
    }
    while (!LineBuffer.endsContent(text[p])) {
      int next = parseEntry(text, p);
      if (next == REFUSED) {
        return refuse(text, start, p);
      }
      p = next;
    }
    endRow(label);
    return p;
  }

  /** Returns the start of the next word. */
  private int parseEntry(byte[] text, int start) {
    long bytes = Digits.load(text, start);
    int digits = Digits.count(bytes);
    int index = Digits.value(bytes, digits);
    int p = start + digits;
    int c = text[p];
    for (; DecimalParser.isDigit(c) && index <= LibsvmReader.MAX_INDEX; c = text[++p]) {
      index = 10 * index + (c - '0');
    }
    if (c != ':' || p == start || index > LibsvmReader.MAX_INDEX) {
      return skipQueryId(text, start);
    }
    int end = number.parse(text, p + 1);
    if (end < 0) {
      // Columns of fixed width pad a value with blanks, which LIBLINEAR skips.
      end = number.parse(text, Words.skipBlanks(text, p + 1));
    }
    if (end < 0 || !Words.endsWord(text, end)) {
      return REFUSED;
    }
    buffer.addEntry(index, number.value() + 0.0);
    return Words.skipBlanks(text, end);
  }

  private static int skipQueryId(byte[] text, int start) {
    int p = start;
    for (int i = 0; i < "qid:".length(); i++) {
      if (text[p++] != "qid:".charAt(i)) {
        return REFUSED;
      }
    }
    int id = Words.skipBlanks(text, p);
    boolean padded = id > p;
    for (p = id; !Words.endsWord(text, p); p++) {
      if (text[p] == ':') {
        // After an empty id, this is the first entry.
        return padded ? id : REFUSED;
      }
    }
    return Words.skipBlanks(text, p);
  }

  private void endRow(double label) {
    int repeated = buffer.sortRow();
    if (repeated >= 0) {
      throw FileErrors.atLine(file, line, "index " + repeated + " appears twice in the row");
    }
    rows++;
    buffer.endRow(label);
  }

  /** Throws, unless the line belongs to the preamble. */
  private int refuse(byte[] text, int rowStart, int wordStart) {
    String row = Words.rowAt(text, rowStart);
    if (rows == 0 && preamble.accept(row, line)) {
      return rowStart;
    }
    String word = Words.wordAt(text, wordStart);
    String problem =
        wordStart == rowStart ? Diagnosis.ofLabel(word, row) : Diagnosis.ofEntry(word, row);
    boolean mayBeTitle = rows == 0 && wordStart == rowStart && row.matches("\\p{L}.* \\p{L}.*");
    throw FileErrors.atLine(
        file, line, problem + (mayBeTitle ? "; if this is a title, put # before it" : ""));
  }
}
