package io.dcatalyst.tables.xlsx;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The texts that a workbook's cells refer to by number. They must be held, so they are limited. */
final class SharedStrings {
  /** What a string takes besides its characters. */
  private static final int OVERHEAD_BYTES = 48;

  private final List<String> strings = new ArrayList<>();

  void read(XmlPart xml) throws IOException {
    long limit = Runtime.getRuntime().maxMemory() / 3;
    long bytes = 0;
    while (xml.next()) {
      if (xml.is("si")) {
        String text = xml.richText();
        strings.add(text);
        bytes += OVERHEAD_BYTES + 2L * text.length();
        if (bytes > limit) {
          throw new IOException(
              "the workbook's texts unpack to more than the limit of a third of the heap; save the"
                  + " sheet as CSV, or raise -Xmx in JAVA_OPTS");
        }
      }
    }
  }

  String get(int index) throws IOException {
    if (index < 0 || index >= strings.size()) {
      throw new IOException("the workbook is damaged: a cell refers to a text that it lacks");
    }
    return strings.get(index);
  }
}
