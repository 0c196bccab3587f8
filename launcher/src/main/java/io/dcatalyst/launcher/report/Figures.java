package io.dcatalyst.launcher.report;

import io.dcatalyst.common.io.Decimals;

/** Numbers as people read them. */
final class Figures {
  private Figures() {}

  static String count(long count) {
    StringBuilder text = new StringBuilder(Long.toString(count));
    for (int at = text.length() - 3; at > 0; at -= 3) {
      text.insert(at, ',');
    }
    return text.toString();
  }

  static String count(long count, String noun) {
    return count(count) + " " + noun + (count == 1 ? "" : "s");
  }

  static String seconds(double seconds) {
    if (seconds < 0.1) {
      return Math.round(1000 * seconds) + " ms";
    }
    return (seconds < 99 ? Decimals.significant(seconds, 2) : count(Math.round(seconds))) + " s";
  }
}
