package io.dcatalyst.tables.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.base.CharMatcher;
import io.dcatalyst.common.InputException;
import io.dcatalyst.tables.grid.GridRow;
import io.dcatalyst.tables.grid.GridSample;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tries each dialect on the start of a file, and takes the one under which most rows agree. */
final class DialectSearch {
  /** The first wins a tie. A comma is the likeliest to stand within cells, as a decimal mark. */
  private static final String SEPARATORS = "\t;|,";

  private static final int MOST_ROWS = 200;
  private static final Pattern HINT = Pattern.compile("\"?(?i:sep)=([ -~\t])\"?[,;\t]*[\r\n]");

  /** One column of numbers under its name. */
  private static final Pattern DECIMAL_COMMAS =
      Pattern.compile("[^,;|\t\r\n]++(?:[\r\n]++ *+-?[0-9]++(?:,[0-9]++)?+ *+)++\\s*+");

  /**
   * What one dialect makes of the first rows.
   *
   * @param agreeing how many have the usual size, if that is at least 2
   * @param unsplit in how many a cell of text still holds another separator
   * @param unquoted how many cells still have quotes around them
   */
  private record Trial(
      Dialect dialect, int rows, int agreeing, int unsplit, int unquoted, boolean hasNumbers) {
    private boolean isClean() {
      return 2 * unsplit <= rows;
    }

    boolean beats(Trial other) {
      // With decimal commas the rows agree on commas too, and a title must not tip the balance.
      boolean isClose = 2 * Math.min(agreeing, other.agreeing) > Math.max(agreeing, other.agreeing);
      if (isClose
          && isClean() != other.isClean()
          && dialect.separator() != other.dialect.separator()) {
        return isClean();
      }
      return agreeing != other.agreeing
          ? agreeing > other.agreeing
          : dialect.separator() == other.dialect.separator() && unquoted < other.unquoted;
    }
  }

  private final byte[] start;
  private final String text;
  private final Decoder decoder = new Decoder(CodePage.WESTERN, cell -> {});

  DialectSearch(byte[] start) {
    this.start = start;
    text = new String(start, ISO_8859_1);
  }

  /** Whether the first line is Excel's {@code sep=;}. */
  boolean hasHint() {
    return HINT.matcher(text).lookingAt();
  }

  Dialect find() throws IOException {
    Matcher hint = HINT.matcher(text);
    if (hint.lookingAt()) {
      return best(hint.group(1)).dialect();
    }
    Trial best = best(SEPARATORS);
    if (2 * best.agreeing() > best.rows() && !DECIMAL_COMMAS.matcher(text).matches()) {
      return best.dialect();
    }
    Trial spaces = best(" ");
    if (spaces.hasNumbers() && spaces.agreeing() >= Math.max(2, spaces.rows() * 9 / 10 - 1)) {
      return spaces.dialect();
    }
    // Rows that disagree are refused later, unless the header says that there is one column.
    String firstLine = text.lines().findFirst().orElse("");
    boolean isSplit = firstLine.indexOf(best.dialect().separator()) >= 0 || best.agreeing() > 1;
    return best.agreeing() > 0 && isSplit && !DECIMAL_COMMAS.matcher(text).matches()
        ? best.dialect()
        : new Dialect(Dialect.NONE, (byte) '"', false);
  }

  private Trial best(String separators) throws IOException {
    Trial best =
        new Trial(new Dialect((byte) separators.charAt(0), (byte) '"', false), 0, 0, 0, 0, false);
    for (byte separator : separators.getBytes(ISO_8859_1)) {
      for (Dialect dialect : dialects(separator)) {
        Trial trial = attempt(dialect);
        best = trial.beats(best) ? trial : best;
      }
    }
    return best;
  }

  /** The usual dialect first, and then those of which there is a sign. */
  private List<Dialect> dialects(byte separator) {
    List<Dialect> dialects = new ArrayList<>();
    if (text.indexOf(separator) >= 0) {
      dialects.add(new Dialect(separator, (byte) '"', false));
      if (text.contains("\\\"")) {
        dialects.add(new Dialect(separator, (byte) '"', true));
      }
      if (text.contains((char) separator + "'") || text.contains("'" + (char) separator)) {
        dialects.add(new Dialect(separator, (byte) '\'', false));
      }
      if (separator == '\t' && text.indexOf('"') >= 0) {
        dialects.add(new Dialect(separator, Dialect.NONE, false));
      }
    }
    return dialects;
  }

  private Trial attempt(Dialect dialect) throws IOException {
    CsvCursor cursor = new CsvCursor("", new ByteArrayInputStream(start), dialect, decoder, '.');
    List<Integer> sizes = new ArrayList<>();
    int unsplit = 0;
    int unquoted = 0;
    boolean hasNumbers = false;
    try {
      for (GridRow row = cursor.next();
          row != null && sizes.size() < MOST_ROWS;
          row = cursor.next()) {
        if (row.nextFilled(0) < row.size()) {
          sizes.add(row.size());
          unsplit += holdsSeparator(row, dialect) ? 1 : 0;
        }
        for (int field = 0; field < row.size(); field++) {
          hasNumbers |= row.isTyped(field);
          unquoted += !row.isTyped(field) && isStillQuoted(row.text(field)) ? 1 : 0;
        }
      }
    } catch (InputException cutOffOrMisquoted) {
      // The rows before it still count, and reading the file will say what is wrong, if anything.
    }
    int size = GridSample.usualSize(sizes);
    int agreeing = size > 1 ? Collections.frequency(sizes, size) : 0;
    return new Trial(dialect, sizes.size(), agreeing, unsplit, unquoted, hasNumbers);
  }

  private static boolean holdsSeparator(GridRow row, Dialect dialect) {
    CharMatcher others =
        CharMatcher.anyOf(SEPARATORS).and(CharMatcher.isNot((char) dialect.separator()));
    return IntStream.range(0, row.size())
        .anyMatch(f -> !row.isTyped(f) && others.matchesAnyOf(row.text(f)) && row.isWords(f));
  }

  private static boolean isStillQuoted(String cell) {
    return cell.length() > 1
        && (cell.charAt(0) == '"' || cell.charAt(0) == '\'')
        && cell.charAt(cell.length() - 1) == cell.charAt(0);
  }
}
