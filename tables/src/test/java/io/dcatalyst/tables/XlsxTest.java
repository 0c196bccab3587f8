package io.dcatalyst.tables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dcatalyst.tables.Workbooks.Xml;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.HexFormat;
import java.util.function.Consumer;
import org.dhatim.fastexcel.VisibilityState;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class XlsxTest {
  private static final String HEADER =
      "<row><c t='str'><v>a</v></c><c t='inlineStr'><is><t>b</t></is></c></row>";

  @TempDir Path folder;

  private Path write(Consumer<Workbook> content) throws IOException {
    Path file = folder.resolve("t.xlsx");
    try (OutputStream out = Files.newOutputStream(file);
        Workbook book = new Workbook(out, "test", "1.0")) {
      content.accept(book);
    }
    return file;
  }

  private Path bare(String rows, String strings) throws IOException {
    return Workbooks.write(
        folder.resolve("t.xlsx"),
        new Xml("<w><sheetData>" + HEADER + rows + "</sheetData></w>"),
        new Xml("<sst>" + strings + "</sst>"));
  }

  @Test
  void findsATableAmongTitlesAndRemarks() throws IOException {
    Path file =
        write(
            book -> {
              Worksheet sheet = book.newWorksheet("Data");
              sheet.value(0, 0, "Heart study");
              String[] names = {"dose", "seen", "ill", "arm"};
              for (int i = 0; i < names.length; i++) {
                sheet.value(2, 1 + i, names[i]);
              }
              sheet.value(3, 1, 1.234);
              sheet.style(3, 1).format("0.0 \"days\";[Red]0").set();
              sheet.value(3, 2, LocalDate.of(2024, 2, 29));
              sheet.style(3, 2).format("dd/mm/yyyy").set();
              sheet.value(3, 3, true);
              sheet.value(3, 4, "=1+1 <b>");
              sheet.value(3, 6, "ask again");
              sheet.value(5, 1, "2,5");
              sheet.value(5, 2, LocalDateTime.of(1999, 12, 31, 6, 0));
              sheet.style(5, 2).format("yyyy-mm-dd hh:mm").set();
              sheet.value(5, 3, false);
              sheet.value(6, 1, 7);
              sheet.value(6, 4, "NA");
              sheet.formula(7, 1, "SUM(B4:B7)");
              sheet.value(9, 0, "Source: our own");
            });

    Contents table = Contents.of(file);

    assertThat(table.rows())
        .containsExactly(
            "dose|seen|ill|arm",
            "1.234|2024-02-29|true|'=1+1 <b>'",
            "2.5|1999-12-31T06:00:00|false|_",
            "7|_|_|_");
    assertThat(table.lines()).containsExactly(4L, 6L, 7L);
    assertThat(table.notes()).contains("as a title", "no name above them", "row 8", "at the end");
  }

  @Test
  void choosesASheet() throws IOException {
    Path file =
        write(
            book -> {
              for (String name : new String[] {"Hidden", "Shown", "Wave 2"}) {
                Worksheet sheet = book.newWorksheet(name);
                sheet.value(0, 0, "in " + name);
                sheet.value(1, 0, 1);
                sheet.setVisibilityState(
                    name.equals("Hidden") ? VisibilityState.HIDDEN : VisibilityState.VISIBLE);
              }
            });
    Source source = Source.of(file);

    assertThat(Contents.of(file).rows()).containsExactly("in Shown", "1");
    assertThat(Contents.of(file).notes()).contains("--sheet");
    assertThat(Contents.of(source.openTable("wave 2", null)).rows()).startsWith("in Wave 2");
    assertThat(Contents.of(source.openTable("1", null)).rows()).startsWith("in Hidden");
    assertThatThrownBy(() -> source.openTable("Wave 3", null))
        .hasMessageContainingAll("no sheet 'Wave 3'", "'Wave 2'");
  }

  @Test
  void readsCachedValuesRichTextAndTheOtherCalendar() throws IOException {
    Path file =
        bare(
            "<row><c><f>1+1</f><v>2</v></c><c t='s'><v>0</v></c></row>"
                + "<row><c t='e'><f>x</f><v>#N/A</v></c><c s='1'><v>1</v></c></row>"
                + "<row><c><v>3</v></c><c t='str'><f>\"\"</f><v/></c></row>"
                + "<row><c><v>4</v></c><c t='e'><v>#DIV/0!</v></c></row>",
            "<si><r><t>a_x0009_</t></r><r><t>b</t></r><rPh><t>guide</t></rPh></si>");

    assertThat(Contents.of(file).rows())
        .containsExactly("a|b", "2|'a\tb'", "_|1904-01-02", "3|_", "4|'#DIV/0!'");
  }

  @Test
  void refusesAFormulaWithNoValue() throws IOException {
    Path file = bare("<row><c><v>1</v></c><c r='B2'><f>A2*2</f><v/></c></row>", "");

    assertThatThrownBy(() -> Contents.of(file)).hasMessageContaining("cell B2 has a formula");
  }

  @Test
  void expandsNoEntity() throws IOException {
    Path secret = Files.writeString(folder.resolve("secret"), "confidential");
    Path file =
        Workbooks.write(
            folder.resolve("t.xlsx"),
            new Xml("<w>" + HEADER + "</w>"),
            new Xml(
                "<!DOCTYPE s [<!ENTITY e SYSTEM '" + secret.toUri() + "'>]><si><t>&e;</t></si>"));

    assertThatThrownBy(() -> Contents.of(file)).hasMessageContaining("not as a spreadsheet writes");
  }

  @Test
  void holdsAWorkbookToItsDeclaredSizeAndThatToTheLimit() throws IOException {
    Path file = bare("", "<si><t>text</t></si>".repeat(100));

    Workbooks.declareSize(file, 50);
    assertThatThrownBy(() -> Contents.of(file)).hasMessageContaining("its declared size");
    Workbooks.declareSize(file, 1500 << 20);
    assertThatThrownBy(() -> Contents.of(file))
        .hasMessageContaining("1500 MiB, over the limit of 1 GiB");
  }

  @Test
  void namesAnOldWorkbook() throws IOException {
    Path file = Files.write(folder.resolve("t.xls"), HexFormat.of().parseHex("d0cf11e0a1b11ae1"));

    assertThatThrownBy(() -> Source.of(file)).hasMessageContainingAll("old .xls", "save it as");
  }
}
