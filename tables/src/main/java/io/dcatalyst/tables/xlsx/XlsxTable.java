package io.dcatalyst.tables.xlsx;

import static io.dcatalyst.common.io.FileErrors.quote;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.table.BatchWriter;
import io.dcatalyst.common.table.ColumnNames;
import io.dcatalyst.common.table.Notation;
import io.dcatalyst.common.table.Table;
import io.dcatalyst.tables.grid.GridLayout;
import io.dcatalyst.tables.grid.GridSample;
import io.dcatalyst.tables.xlsx.Workbook.Sheet;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** The table on one sheet of a workbook. */
public final class XlsxTable extends Table {
  private static final int MOST_SHEETS_NAMED = 20;

  private final Workbook workbook;
  private final Sheet sheet;
  private final SharedStrings strings;
  private final DateStyles dates;
  private final GridLayout layout;

  /** Opens the sheet of this name or number, or with null the first that is not hidden. */
  public static Table open(String name, Path file, @Nullable String sheet) throws IOException {
    ZipFile zip;
    try {
      zip = new ZipFile(file.toFile(), ISO_8859_1);
    } catch (ZipException e) {
      throw new IOException("it is a zip archive or a workbook, but cut off or damaged", e);
    }
    try {
      return new XlsxTable(name, new Workbook(zip), sheet).closing(zip);
    } catch (IOException | RuntimeException e) {
      zip.close();
      throw e;
    }
  }

  private XlsxTable(String name, Workbook workbook, @Nullable String wanted) throws IOException {
    super(name);
    this.workbook = workbook;
    sheet = wanted == null ? firstShown() : named(wanted);
    strings = workbook.strings();
    dates = workbook.dates();
    GridSample sample;
    try (XmlPart xml = workbook.open(sheet)) {
      sample = new GridSample(new SheetCursor(name, xml, strings, dates), false);
    }
    boolean hasChoice = workbook.sheets().size() > 1;
    if (sample.isEmpty() && hasChoice) {
      throw new InputException(
          name + ": the sheet " + quote(sheet.name()) + " is empty; " + choice());
    }
    if (wanted == null && hasChoice) {
      note("sheet", "read the sheet " + quote(sheet.name()) + "; " + choice());
    }
    layout = new GridLayout(this, this::note, sample);
    setColumns(layout.names());
    Notation.agree(
        IntStream.range(0, columns().size()).mapToObj(c -> layout.teach(c, notation(c))).toList(),
        '.',
        Notation.UNKNOWN);
  }

  private Sheet firstShown() {
    List<Sheet> sheets = workbook.sheets();
    return sheets.stream().filter(s -> !s.isHidden()).findFirst().orElse(sheets.get(0));
  }

  private Sheet named(String wanted) {
    List<Sheet> sheets = workbook.sheets();
    for (Sheet candidate : sheets) {
      if (ColumnNames.key(candidate.name()).equals(ColumnNames.key(wanted))) {
        return candidate;
      }
    }
    int number = wanted.matches("[0-9]{1,6}") ? Integer.parseInt(wanted) : 0;
    if (number < 1 || number > sheets.size()) {
      throw new InputException(name() + " has no sheet " + quote(wanted) + "; " + choice());
    }
    return sheets.get(number - 1);
  }

  @Override
  public String elsewhere() {
    return workbook.sheets().size() > 1
        ? ". That is the sheet " + quote(sheet.name()) + ", and " + choice()
        : "";
  }

  private String choice() {
    List<String> names =
        workbook.sheets().stream().limit(MOST_SHEETS_NAMED).map(s -> quote(s.name())).toList();
    return "--sheet chooses among " + String.join(", ", names);
  }

  @Override
  protected void scan(BatchWriter rows) {
    try (XmlPart xml = workbook.open(sheet)) {
      SheetCursor cursor = new SheetCursor(name(), xml, strings, dates);
      layout.scan(cursor, rows);
      if (!cursor.mergedRows().isEmpty()) {
        note(
            "merged",
            "cells merged over rows, as "
                + quote(cursor.mergedRows())
                + ", have their value in the first row and are missing in the others");
      }
    } catch (IOException e) {
      throw FileErrors.cannotRead(name(), e);
    }
  }
}
