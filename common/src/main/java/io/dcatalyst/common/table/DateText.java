package io.dcatalyst.common.table;

import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date as people write it, in days since 1970, read both ways. A time adds its share of a day.
 *
 * @param dayFirst its value if the day comes before the month, or NaN if it cannot
 * @param monthFirst the same if the month comes first
 */
record DateText(double dayFirst, double monthFirst) {
  private static final int MIN_LENGTH = 6;
  private static final int MAX_LENGTH = 48;

  /** POSIX's rule: a year of two digits lies from 1969 to 2068. */
  private static final int FIRST_SHORT_YEAR = 69;

  private static final String TIME =
      "(?:(?:T|,? +|:)(?<hour>\\d{1,2}):(?<minute>\\d\\d)(?::(?<second>\\d\\d(?:\\.\\d+)?))?"
          + "\\h?(?<half>[AaPp][Mm])? ?"
          + "(?:Z|UTC|GMT|(?<zoneSign>[-+])(?<zoneHour>\\d\\d):?(?<zoneMinute>\\d\\d)?)?)?";
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(?<year>\\d{4})([-/.])(?<month>\\d\\d?)\\2(?<day>\\d\\d?)" + TIME);
  private static final Pattern DOTTED =
      Pattern.compile("(?<day>\\d\\d?)\\. ?(?<month>\\d\\d?)\\. ?(?<year>\\d{4})" + TIME);
  private static final Pattern EITHER_ORDER =
      Pattern.compile(
          "(?=\\d+/|\\d+-\\d+-\\d{4}|\\d\\d\\D\\d\\d\\D)"
              + "(?<day>\\d\\d?)([-/.])(?<month>\\d\\d?)\\2(?<year>\\d{4}|\\d\\d)"
              + TIME);
  private static final Pattern DAY_AND_NAME =
      Pattern.compile(
          "(?<day>\\d\\d?)[- /]?(?<month>[A-Za-z]{3,9})[- /]?(?<year>\\d{4}|\\d\\d)" + TIME);
  private static final Pattern NAME_AND_DAY =
      Pattern.compile("(?<month>[A-Za-z]{3,9})\\.? (?<day>\\d\\d?),? (?<year>\\d{4})" + TIME);
  private static final Pattern[] FORMS = {
    YEAR_FIRST, DOTTED, EITHER_ORDER, DAY_AND_NAME, NAME_AND_DAY
  };

  static @Nullable DateText of(String text) {
    if (text.length() < MIN_LENGTH || text.length() > MAX_LENGTH) {
      return null;
    }
    for (Pattern form : FORMS) {
      Matcher parts = form.matcher(text);
      if (parts.matches()) {
        return of(parts, form.equals(EITHER_ORDER));
      }
    }
    return null;
  }

  private static @Nullable DateText of(Matcher parts, boolean eitherOrder) {
    int year = Integer.parseInt(parts.group("year"));
    if (parts.group("year").length() == 2) {
      year += year < FIRST_SHORT_YEAR ? 2000 : 1900;
    }
    int month = month(parts.group("month"));
    int day = Integer.parseInt(parts.group("day"));
    double time = shareOfDay(parts);
    double asWritten = epochDay(year, month, day) + time;
    double swapped =
        eitherOrder ? epochDay(year, /* month= */ day, /* day= */ month) + time : asWritten;
    return Double.isNaN(asWritten) && Double.isNaN(swapped)
        ? null
        : new DateText(asWritten, swapped);
  }

  private static int month(String text) {
    if (Character.isDigit(text.charAt(0))) {
      return Integer.parseInt(text);
    }
    for (Month month : Month.values()) {
      if (month.name().startsWith(text.toUpperCase(Locale.ROOT))) {
        return month.getValue();
      }
    }
    return 0;
  }

  private static double epochDay(int year, int month, int day) {
    boolean exists =
        month >= 1 && month <= 12 && day >= 1 && day <= Month.of(month).length(Year.isLeap(year));
    return exists ? (double) LocalDate.of(year, month, day).toEpochDay() : Double.NaN;
  }

  private static double shareOfDay(Matcher parts) {
    double hour = field(parts, "hour");
    double minute = field(parts, "minute");
    double second = field(parts, "second");
    if (hour > 24 || minute >= 60 || second >= 61) {
      return Double.NaN;
    }
    String half = parts.group("half");
    if (half != null) {
      hour = hour % 12 + (half.equalsIgnoreCase("pm") ? 12 : 0);
    }
    double zone = 60 * field(parts, "zoneHour") + field(parts, "zoneMinute");
    minute += "-".equals(parts.group("zoneSign")) ? zone : -zone;
    return (3600 * hour + 60 * minute + second) / Days.SECONDS;
  }

  private static double field(Matcher parts, String name) {
    String digits = parts.group(name);
    return digits == null ? 0 : Double.parseDouble(digits);
  }

  /** Its value, or NaN if that depends on the order. */
  double certain() {
    if (Double.isNaN(dayFirst)) {
      return monthFirst;
    }
    return Double.isNaN(monthFirst) || monthFirst == dayFirst ? dayFirst : Double.NaN;
  }
}
