package io.dcatalyst.common.data;

import io.dcatalyst.common.io.FileErrors;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What may stand above the rows: one title, and one line of counts, which is then checked. */
final class Preamble {
  private final String file;
  private final List<String> notes = new ArrayList<>();
  private boolean hasTitle;
  private long countsLine;
  private long announcedRows;

  Preamble(String file) {
    this.file = file;
  }

  /** Takes a line that is not a row, unless it could be a mistyped one. */
  boolean accept(String text, long line) {
    Matcher counts = Pattern.compile("([0-9]{1,18})(?:\\s+[0-9]+){1,2}").matcher(text);
    if (countsLine == 0 && counts.matches()) {
      countsLine = line;
      announcedRows = Long.parseLong(counts.group(1));
      return skip(text, line, "the counts of rows and features");
    }
    if (!hasTitle && isTitle(text)) {
      hasTitle = true;
      return skip(text, line, "a title");
    }
    return false;
  }

  private static boolean isTitle(String text) {
    return Pattern.compile("^[^-+.0-9]").matcher(text).find()
        && Pattern.compile("\\p{L}").matcher(text).find()
        && !Pattern.compile("[0-9]:\\S").matcher(text).find()
        && !Diagnosis.isNonFinite(text)
        && !Diagnosis.isBinary(text);
  }

  private boolean skip(String text, long line, String kind) {
    notes.add(file + ", line " + line + ": skipped " + FileErrors.quote(text) + " as " + kind);
    return true;
  }

  List<String> finish(long rows) {
    if (countsLine > 0 && rows != announcedRows) {
      throw FileErrors.atLine(
          file,
          countsLine,
          "this is not a row, as it has no index:value, nor a 'rows features' line, as it says "
              + announcedRows
              + " rows and "
              + rows
              + " follow");
    }
    return notes;
  }
}
