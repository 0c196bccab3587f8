package io.dcatalyst.tables.xlsx;

import com.google.common.primitives.Ints;
import io.dcatalyst.common.table.Days;
import java.io.IOException;
import java.time.Instant;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** A workbook stores a date as a number, and only the cell's style says that it is one. */
final class DateStyles {
  private static final int SERIAL_OF_1970 = 25_569;
  private static final int SERIAL_OF_1970_FROM_1904 = 24_107;

  /** Excel counts a 29 February 1900, which never was. */
  private static final int FALSE_LEAP_DAY = 60;

  /** The built-in formats with a day in them, the East Asian ones included. */
  private static final Pattern BUILT_IN = Pattern.compile("1[4-7]|22|2[7-9]|3[016]|5[0-478]");

  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*+\"|[\\\\_*].|\\[[^]hms][^]]*+]");

  private final boolean countsFrom1904;
  private final BitSet dates = new BitSet();

  DateStyles(boolean countsFrom1904) {
    this.countsFrom1904 = countsFrom1904;
  }

  void read(XmlPart xml) throws IOException {
    Map<String, Boolean> custom = new HashMap<>();
    while (xml.next()) {
      if (xml.is("numFmt")) {
        custom.put(xml.attribute("numFmtId"), showsDate(xml.attribute("formatCode")));
      } else if (xml.is("cellXfs")) {
        int outer = xml.depth();
        int style = 0;
        while (xml.nextWithin(outer)) {
          if (xml.is("xf")) {
            String format = xml.attribute("numFmtId");
            dates.set(style++, custom.getOrDefault(format, BUILT_IN.matcher(format).matches()));
          }
        }
      }
    }
  }

  /** An m is the month, unless hours or seconds make it the minute. */
  private static boolean showsDate(String format) {
    String codes = LITERALS.matcher(format.toLowerCase(Locale.ROOT)).replaceAll("");
    codes = codes.replace("[magenta]", "").replace("standard", "");
    return codes.contains("y")
        || codes.contains("d")
        || (codes.contains("m") && !codes.contains("h") && !codes.contains("s"));
  }

  boolean isDate(String style) {
    Integer index = Ints.tryParse(style.isEmpty() ? "0" : style);
    return index != null && index >= 0 && dates.get(index);
  }

  /** To the millisecond, which is all that a serial number holds. */
  Instant moment(double serial) {
    double days =
        countsFrom1904
            ? serial - SERIAL_OF_1970_FROM_1904
            : serial - SERIAL_OF_1970 + (serial >= 1 && serial < FALSE_LEAP_DAY ? 1 : 0);
    return Instant.ofEpochMilli(Math.round(days * Days.SECONDS * 1000));
  }
}
