package io.dcatalyst.tables.xlsx;

import com.google.common.io.Files;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** The parts of an xlsx file: which sheets it has, and where they and their strings are. */
final class Workbook {
  private static final long MOST_UNPACKED_BYTES = 1L << 30;

  /** For the parts that list sheets and styles, which are held in memory. */
  private static final long MOST_INDEX_BYTES = 32 << 20;

  record Sheet(String name, String part, boolean isHidden) {}

  private record Relation(String type, String part) {}

  private final ZipFile zip;
  private final Map<String, Relation> relations;
  private final List<Sheet> sheets = new ArrayList<>();
  private boolean countsFrom1904;

  Workbook(ZipFile zip) throws IOException {
    this.zip = zip;
    double unpacked = zip.stream().mapToDouble(entry -> Math.abs((double) entry.getSize())).sum();
    if (unpacked > MOST_UNPACKED_BYTES) {
      throw new IOException(
          "the workbook's unpacked size is "
              + Math.round(unpacked / (1 << 20))
              + " MiB, over the limit of 1 GiB; save the sheet as CSV");
    }
    String main = partOfType(relationsOf(""), "officeDocument");
    if (main == null || !main.endsWith(".xml")) {
      throw new IOException(
          "it is a zip archive, but neither an xlsx workbook nor one CSV file; save an ods, xlsb or"
              + " Numbers file as xlsx, and unpack anything else");
    }
    relations = relationsOf(main);
    readSheets(main);
  }

  private void readSheets(String main) throws IOException {
    try (XmlPart xml = open(main, MOST_INDEX_BYTES)) {
      while (xml.next()) {
        Relation relation = relations.get(xml.attribute("id"));
        if (xml.is("workbookPr")) {
          countsFrom1904 |= List.of("1", "true").contains(xml.attribute("date1904"));
        } else if (xml.is("sheet") && relation != null && relation.type().equals("worksheet")) {
          boolean isHidden = !List.of("", "visible").contains(xml.attribute("state"));
          sheets.add(new Sheet(xml.attribute("name"), relation.part(), isHidden));
        }
      }
    }
    if (sheets.isEmpty()) {
      throw new IOException("it is an Office document with no worksheet");
    }
  }

  private Map<String, Relation> relationsOf(String part) throws IOException {
    String folder = part.substring(0, part.lastIndexOf('/') + 1);
    String list = folder + "_rels/" + part.substring(folder.length()) + ".rels";
    Map<String, Relation> found = new HashMap<>();
    if (zip.getEntry(list) == null) {
      return found;
    }
    try (XmlPart xml = open(list, MOST_INDEX_BYTES)) {
      while (xml.next()) {
        String type = xml.attribute("Type");
        String target = xml.attribute("Target");
        String path = target.startsWith("/") ? target : "/" + folder + target;
        found.put(
            xml.attribute("Id"),
            new Relation(
                type.substring(type.lastIndexOf('/') + 1), Files.simplifyPath(path).substring(1)));
      }
    }
    return found;
  }

  private static @Nullable String partOfType(Map<String, Relation> relations, String type) {
    return relations.values().stream()
        .filter(relation -> relation.type().equals(type))
        .map(Relation::part)
        .findAny()
        .orElse(null);
  }

  List<Sheet> sheets() {
    return sheets;
  }

  XmlPart open(Sheet sheet) throws IOException {
    return open(sheet.part(), MOST_UNPACKED_BYTES);
  }

  SharedStrings strings() throws IOException {
    SharedStrings strings = new SharedStrings();
    String part = partOfType(relations, "sharedStrings");
    if (part != null && zip.getEntry(part) != null) {
      try (XmlPart xml = open(part, MOST_UNPACKED_BYTES)) {
        strings.read(xml);
      }
    }
    return strings;
  }

  DateStyles dates() throws IOException {
    DateStyles dates = new DateStyles(countsFrom1904);
    String part = partOfType(relations, "styles");
    if (part != null && zip.getEntry(part) != null) {
      try (XmlPart xml = open(part, MOST_INDEX_BYTES)) {
        dates.read(xml);
      }
    }
    return dates;
  }

  private XmlPart open(String part, long mostBytes) throws IOException {
    ZipEntry entry = zip.getEntry(part);
    if (entry == null) {
      throw new IOException("the workbook is damaged: a part of it is missing");
    }
    if (entry.getSize() > mostBytes) {
      throw new IOException(
          "the workbook's list of sheets or styles has an unpacked size over the limit of 32 MiB");
    }
    return new XmlPart(new Unzipped(zip.getInputStream(entry), entry));
  }
}
