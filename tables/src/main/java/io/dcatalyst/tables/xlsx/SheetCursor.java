package io.dcatalyst.tables.xlsx;

import com.google.common.primitives.Ints;
import io.dcatalyst.common.io.DecimalParser;
import io.dcatalyst.common.table.TableLimits;
import io.dcatalyst.tables.grid.GridRow;
import io.dcatalyst.tables.grid.RowCursor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Goes through the rows of a sheet's XML. */
final class SheetCursor implements RowCursor {
  private static final int LETTERS = 26;
  private static final Pattern COLUMN_SUM =
      Pattern.compile(
          "(?:SUM|AVERAGE|SUBTOTAL)\\((?:\\d+,)?\\$?([A-Z]+)\\$?(\\d+):\\$?\\1\\$?\\d+\\)");
  private static final Pattern ONE_ROW = Pattern.compile("[A-Z]+(\\d+)(:[A-Z]+\\1)?");

  private final String name;
  private final XmlPart xml;
  private final SharedStrings strings;
  private final DateStyles dates;
  private long line;
  private boolean sumsColumn;
  private String mergedRows = "";

  SheetCursor(String name, XmlPart xml, SharedStrings strings, DateStyles dates) {
    this.name = name;
    this.xml = xml;
    this.strings = strings;
    this.dates = dates;
  }

  @Override
  public @Nullable GridRow next() throws IOException {
    while (xml.next()) {
      if (xml.is("row")) {
        return readRow();
      }
      if (xml.is("mergeCell") && !ONE_ROW.matcher(xml.attribute("ref")).matches()) {
        mergedRows = xml.attribute("ref");
      }
    }
    return null;
  }

  /** At the end, a range that is merged over several rows, or "". */
  String mergedRows() {
    return mergedRows;
  }

  private GridRow readRow() throws IOException {
    Integer number = Ints.tryParse(xml.attribute("r"));
    line = number == null ? line + 1 : number;
    sumsColumn = false;
    List<Object> cells = new ArrayList<>();
    long length = 0;
    int field = -1;
    int outer = xml.depth();
    while (xml.nextWithin(outer)) {
      if (!xml.is("c")) {
        continue;
      }
      String reference = xml.attribute("r");
      field = reference.isEmpty() ? field + 1 : fieldOf(reference);
      if (field >= TableLimits.COLUMNS) {
        throw TableLimits.tooManyColumns(place());
      }
      if (field < cells.size()) {
        throw new IOException("the workbook is damaged: row " + line + " is out of order");
      }
      Object cell = readCell(field, reference);
      length += cell instanceof String text ? text.length() : 0;
      if (length > TableLimits.ROW_BYTES) {
        throw TableLimits.rowTooLong(place());
      }
      if (!cell.equals("")) {
        cells.addAll(Collections.nCopies(field - cells.size(), ""));
        cells.add(cell);
      }
    }
    return new SheetRow(line, cells, sumsColumn);
  }

  /** A is 0, and AA is 26. */
  private static int fieldOf(String reference) {
    int column = 0;
    for (int i = 0; i < reference.length() && column <= TableLimits.COLUMNS; i++) {
      char letter = reference.charAt(i);
      if (letter >= 'A' && letter <= 'Z') {
        column = LETTERS * column + (letter - 'A' + 1);
      }
    }
    return column - 1;
  }

  private Object readCell(int field, String reference) throws IOException {
    String type = xml.attribute("t");
    String style = xml.attribute("s");
    String value = null;
    boolean hasFormula = false;
    int outer = xml.depth();
    while (xml.nextWithin(outer)) {
      if (xml.is("v")) {
        value = xml.text();
      } else if (xml.is("is")) {
        value = xml.richText();
      } else if (xml.is("f")) {
        hasFormula = true;
        sumsColumn |= isSumOf(field, xml.text());
      }
    }
    if (value == null || value.isEmpty()) {
      boolean isEmptyText = value != null && type.equals("str");
      return hasFormula && !isEmptyText
          ? new SheetRow.Uncomputed(place() + ": cell " + reference.replaceAll("\\W", ""))
          : "";
    }
    return switch (type) {
      case "s" -> strings.get(Objects.requireNonNullElse(Ints.tryParse(value.strip()), -1));
      case "b" -> value.equals("1") || value.equals("true");
      case "", "n" -> numberOrDate(value, style);
      default -> value;
    };
  }

  private static boolean isSumOf(int field, String formula) {
    Matcher sum = COLUMN_SUM.matcher(formula);
    return sum.matches() && fieldOf(sum.group(1)) == field;
  }

  private Object numberOrDate(String value, String style) {
    OptionalDouble number = DecimalParser.parse(value);
    if (number.isEmpty()) {
      return value;
    }
    return dates.isDate(style) ? dates.moment(number.getAsDouble()) : number.getAsDouble();
  }

  private String place() {
    return name + ", row " + line;
  }
}
