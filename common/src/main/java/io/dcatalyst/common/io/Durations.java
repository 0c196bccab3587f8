package io.dcatalyst.common.io;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations as users write them: {@code 500ms}, {@code 30s}, {@code 5m}, {@code 1.5h}. */
public final class Durations {
  private Durations() {}

  /** A bare number is seconds. Anything else throws {@link IllegalArgumentException}. */
  public static Duration parse(String text) {
    Matcher form =
        Pattern.compile("(\\d{1,9}(?:\\.\\d{1,9})?) *(ms|s|sec|m|min|h|)")
            .matcher(text.strip().toLowerCase(Locale.ROOT));
    if (!form.matches()) {
      throw new IllegalArgumentException("expected a time such as 500ms, 30s, 5m or 1h");
    }
    long unitMillis =
        switch (form.group(2)) {
          case "ms" -> 1;
          case "m", "min" -> 60_000;
          case "h" -> 3_600_000;
          default -> 1000;
        };
    return Duration.ofMillis(
        new BigDecimal(form.group(1)).multiply(BigDecimal.valueOf(unitMillis)).longValue());
  }

  public static String format(Duration duration) {
    long millis = duration.toMillis();
    if (millis % 1000 != 0) {
      return millis + "ms";
    }
    return millis % 60_000 == 0 && millis > 0 ? millis / 60_000 + "m" : millis / 1000 + "s";
  }
}
