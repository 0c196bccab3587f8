package io.dcatalyst.tables.csv;

import io.dcatalyst.common.table.ColumnWriter;
import io.dcatalyst.common.table.Notation;
import io.dcatalyst.tables.grid.GridRow;
import java.util.Arrays;

/** A record as places in a buffer, with its plain numbers parsed. Text is decoded on demand. */
final class CsvRow implements GridRow {
  /** The forms of a cell. The first two are numbers. */
  static final byte WHOLE = 0;

  static final byte DECIMAL = 1;
  static final byte TEXT = 2;
  static final byte ESCAPED_TEXT = 3;

  private final Dialect dialect;
  private final Decoder decoder;
  private final char mark;
  private byte[] bytes = new byte[0];
  private long line;
  private int size;
  private int[] starts = new int[16];
  private int[] ends = new int[16];
  private byte[] forms = new byte[16];
  private double[] numbers = new double[16];

  CsvRow(Dialect dialect, Decoder decoder, char mark) {
    this.dialect = dialect;
    this.decoder = decoder;
    this.mark = mark;
  }

  void reset(byte[] buffer, long firstLine) {
    bytes = buffer;
    line = firstLine;
    size = 0;
  }

  void add(int start, int end, byte form, double number) {
    if (size == starts.length) {
      resize(2 * size);
    }
    starts[size] = start;
    ends[size] = end;
    forms[size] = form;
    numbers[size++] = number;
  }

  private void resize(int capacity) {
    starts = Arrays.copyOf(starts, capacity);
    ends = Arrays.copyOf(ends, capacity);
    forms = Arrays.copyOf(forms, capacity);
    numbers = Arrays.copyOf(numbers, capacity);
  }

  @Override
  public long line() {
    return line;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public boolean isTyped(int field) {
    return field < size && forms[field] <= DECIMAL;
  }

  @Override
  public String text(int field) {
    if (field >= size) {
      return "";
    }
    String text = decoder.decode(bytes, starts[field], ends[field]);
    return forms[field] == ESCAPED_TEXT ? unescape(text) : text;
  }

  private String unescape(String text) {
    StringBuilder plain = new StringBuilder(text.length());
    int i = 0;
    while (i < text.length()) {
      boolean escapes =
          i + 1 < text.length() && dialect.escapes(text.charAt(i), text.charAt(i + 1));
      plain.append(text.charAt(escapes ? i + 1 : i));
      i += escapes ? 2 : 1;
    }
    return plain.toString();
  }

  @Override
  public void write(int field, ColumnWriter column) {
    byte form = forms[field];
    if (form > DECIMAL
        || !column.offerDigits(numbers[field], form == WHOLE ? Notation.UNKNOWN : mark)) {
      column.text(text(field));
    }
  }

  @Override
  public GridRow copy() {
    CsvRow copy = new CsvRow(dialect, decoder, mark);
    int from = starts[0];
    copy.reset(Arrays.copyOfRange(bytes, from, ends[size - 1]), line);
    for (int i = 0; i < size; i++) {
      copy.add(starts[i] - from, ends[i] - from, forms[i], numbers[i]);
    }
    return copy;
  }
}
