package io.dcatalyst.common.table;

import io.dcatalyst.common.io.Decimals;
import java.io.IOException;
import java.util.List;

/**
 * Writes RFC 4180 CSV with LF line ends. Text that a spreadsheet would run as a formula gets an
 * apostrophe before it, and numbers such as -1.5 stay as they are.
 */
public final class CsvWriter {
  private static final String FORMULA_STARTS = "=+-@";

  /** Semicolons and tabs too, on which a spreadsheet may split and so start a new cell. */
  private static final String NEEDS_QUOTES = ",\"\r\n;\t";

  private final Appendable out;
  private int cells;
  private boolean rowIsEmpty = true;

  public CsvWriter(Appendable out) {
    this.out = out;
  }

  public CsvWriter text(String text) throws IOException {
    return verbatim(isFormula(text) ? "'" + text : text);
  }

  /** With no apostrophe, for a copy of a user's table that only we read. */
  public CsvWriter verbatim(String text) throws IOException {
    boolean quoted = text.chars().anyMatch(c -> NEEDS_QUOTES.indexOf(c) >= 0);
    return cell(quoted ? '"' + text.replace("\"", "\"\"") + '"' : text);
  }

  /** With digits enough to read back to the same value. NaN gives an empty cell. */
  public CsvWriter number(double value) throws IOException {
    if (Double.isInfinite(value)) {
      return cell(value > 0 ? "Inf" : "-Inf");
    }
    return cell(Double.isNaN(value) ? "" : Decimals.full(value));
  }

  public CsvWriter empty() throws IOException {
    return cell("");
  }

  public void endRow() throws IOException {
    // Readers skip an empty line, and would lose the row.
    out.append(rowIsEmpty && cells <= 1 ? "\"\"\n" : "\n");
    cells = 0;
    rowIsEmpty = true;
  }

  /** A whole row of text, such as the header. */
  public void row(List<String> texts) throws IOException {
    for (String text : texts) {
      text(text);
    }
    endRow();
  }

  private CsvWriter cell(String written) throws IOException {
    out.append(cells++ == 0 ? "" : ",").append(written);
    rowIsEmpty &= written.isEmpty();
    return this;
  }

  private static boolean isFormula(String text) {
    String tidy = CellText.tidy(text);
    // A lone sign is a common label, and no formula.
    return tidy.length() > 1
        && FORMULA_STARTS.indexOf(tidy.charAt(0)) >= 0
        && !CellText.isNumber(tidy);
  }
}
