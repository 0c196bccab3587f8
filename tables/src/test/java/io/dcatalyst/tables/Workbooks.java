package io.dcatalyst.tables;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes workbooks from bare XML, for what no library would write. */
final class Workbooks {
  private Workbooks() {}

  /** XML whose middle is repeated. */
  record Xml(String start, String middle, int repeats, String end) {
    Xml(String whole) {
      this(whole, "", 0, "");
    }
  }

  static Path write(Path file, Xml sheet, Xml strings) throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      zip.setLevel(Deflater.BEST_SPEED);
      add(zip, "_rels/.rels", relations(relation("officeDocument", "xl/book.xml")));
      add(
          zip,
          "xl/_rels/book.xml.rels",
          relations(
              relation("worksheet", "/xl/sheet.xml")
                  + relation("sharedStrings", "../xl/strings.xml")
                  + relation("styles", "styles.xml")));
      add(
          zip,
          "xl/book.xml",
          new Xml(
              "<workbook xmlns:r='r'><workbookPr date1904='1'/>"
                  + "<sheets><sheet name='S' r:id='worksheet'/></sheets></workbook>"));
      add(zip, "xl/styles.xml", new Xml("<s><cellXfs><xf/><xf numFmtId='14'/></cellXfs></s>"));
      add(zip, "xl/sheet.xml", sheet);
      add(zip, "xl/strings.xml", strings);
    }
    return file;
  }

  private static Xml relations(String list) {
    return new Xml("<Relationships>" + list + "</Relationships>");
  }

  private static String relation(String type, String target) {
    return "<Relationship Id='" + type + "' Type='x/" + type + "' Target='" + target + "'/>";
  }

  private static void add(ZipOutputStream zip, String name, Xml xml) throws IOException {
    zip.putNextEntry(new ZipEntry(name));
    zip.write(xml.start().getBytes(UTF_8));
    byte[] middle = xml.middle().getBytes(UTF_8);
    for (int i = 0; i < xml.repeats(); i++) {
      zip.write(middle);
    }
    zip.write(xml.end().getBytes(UTF_8));
  }

  /** Makes the archive's index claim this unpacked size for the last part, the strings. */
  static void declareSize(Path file, int size) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    int entry = new String(bytes, ISO_8859_1).lastIndexOf("PK\1\2");
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(entry + 24, size);
    Files.write(file, bytes);
  }
}
