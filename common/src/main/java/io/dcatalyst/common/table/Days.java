package io.dcatalyst.common.table;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;

/** Dates as days since 1970, with the time in UTC as a share of the day. */
public final class Days {
  public static final int SECONDS = 86_400;

  /** Further from 1970 than this, a value stands for "never" or is damage. */
  static final double MOST = 100_000_000;

  private Days() {}

  /** The same bits for the same moment, whichever format it came from. */
  public static double of(long epochSecond, long nanos) {
    double second = Math.floorMod(epochSecond, SECONDS) + nanos / 1e9;
    return (double) Math.floorDiv(epochSecond, SECONDS) + second / SECONDS;
  }

  /** In ISO 8601, to the millisecond. */
  public static String format(double days) {
    if (days == Math.rint(days)) {
      return LocalDate.ofEpochDay((long) days).toString();
    }
    long millis = Math.round(days * SECONDS * 1000);
    int nanos = Math.floorMod(millis, 1000) * 1_000_000;
    return LocalDateTime.ofEpochSecond(Math.floorDiv(millis, 1000), nanos, ZoneOffset.UTC)
        .format(DateTimeFormatter.ISO_LOCAL_DATE_TIME);
  }
}
