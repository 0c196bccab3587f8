package io.dcatalyst.tables.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.table.BatchWriter;
import io.dcatalyst.common.table.Notation;
import io.dcatalyst.common.table.Table;
import io.dcatalyst.tables.grid.GridLayout;
import io.dcatalyst.tables.grid.GridSample;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table in delimited text. */
public final class CsvTable extends Table {
  private static final int SEARCHED_BYTES = 1 << 18;

  private final @Nullable Text again;
  private final Dialect dialect;
  private final boolean hasHint;
  private final Decoder decoder;
  private final GridLayout layout;
  private final char mark;
  private @Nullable Head unread;

  /** Gives the text from its start, as bytes in which ASCII stands for itself. */
  public interface Text {
    InputStream open() throws IOException;
  }

  /** Reads as much of the text as it takes to find the columns. */
  public static Table open(String name, Text text, boolean isRereadable) throws IOException {
    InputStream first = text.open();
    try {
      return new CsvTable(name, new Head(first), isRereadable ? text : null).closing(first);
    } catch (IOException | RuntimeException e) {
      first.close();
      throw e;
    }
  }

  private CsvTable(String name, Head head, @Nullable Text again) throws IOException {
    super(name);
    this.again = again;
    unread = head;
    byte[] start = head.look().readNBytes(SEARCHED_BYTES);
    refuseOtherContent(start);
    DialectSearch search = new DialectSearch(start);
    dialect = search.find();
    hasHint = search.hasHint();
    CodePage codePage = CodePage.of(start);
    decoder = new Decoder(codePage, cell -> noteEncoding(codePage, cell));
    layout = new GridLayout(this, this::note, new GridSample(cursor(head.look(), '.'), true));
    setColumns(layout.names());
    mark = agreeOnMark();
  }

  private void refuseOtherContent(byte[] start) {
    if (IntStream.range(0, start.length).allMatch(i -> ",;\t\r\n ".indexOf(start[i]) >= 0)
        && start.length < SEARCHED_BYTES) {
      throw new InputException(name() + " is empty: it has no header and no rows");
    }
    String text = new String(start, 0, Math.min(start.length, 1024), ISO_8859_1).strip();
    long controls = text.chars().filter(c -> c > 0 && c < '\t').count();
    String kind = null;
    if (controls > text.length() / 100 || text.startsWith("\0")) {
      kind = "binary data";
    } else if (text.matches("(?s)(\\[\\s*)?\\{\\s*\".*")) {
      kind = "JSON";
    } else if (text.matches("(?is)<(\\?xml|!doctype|html|table).*")) {
      kind = "HTML or XML";
    }
    if (kind != null) {
      throw new InputException(
          name() + " is " + kind + "; give a table as CSV, TSV, Parquet or xlsx, or a LIBSVM file");
    }
  }

  private void noteEncoding(CodePage codePage, String cell) {
    note(
        "encoding",
        "the text is not UTF-8, and is read in the encoding "
            + codePage.charset().name()
            + ", as in "
            + FileErrors.quote(cell)
            + "; if that looks wrong, save the file as UTF-8");
  }

  /** Commas separate where the point is the decimal mark, and semicolons mostly where it is not. */
  private char agreeOnMark() {
    List<Notation> notations =
        IntStream.range(0, columns().size()).mapToObj(c -> layout.teach(c, notation(c))).toList();
    char ifPoint = dialect.separator() == ';' ? Notation.UNKNOWN : '.';
    char ifComma =
        switch (dialect.separator()) {
          case ',' -> '.';
          case ';' -> ',';
          default -> Notation.UNKNOWN;
        };
    return Notation.agree(notations, ifPoint, ifComma) == ',' ? ',' : '.';
  }

  private CsvCursor cursor(InputStream text, char decimalMark) throws IOException {
    CsvCursor cursor = new CsvCursor(name(), text, dialect, decoder, decimalMark);
    if (hasHint) {
      cursor.next();
    }
    return cursor;
  }

  @Override
  public String place(long line) {
    return name() + ", line " + line;
  }

  @Override
  public boolean isRereadable() {
    return again != null;
  }

  @Override
  protected void scan(BatchWriter rows) {
    Head head = unread;
    unread = null;
    try (InputStream text = head != null ? head.whole() : Objects.requireNonNull(again).open()) {
      layout.scan(cursor(text, mark), rows);
    } catch (IOException e) {
      throw FileErrors.cannotRead(name(), e);
    }
  }
}
