package io.dcatalyst.bench;

import java.util.Collections;
import java.util.Locale;

/** Prints a Markdown table, a row at a time. */
final class ResultTable {
  private ResultTable() {}

  static void start(String... headings) {
    System.out.println("| " + String.join(" | ", headings) + " |");
    System.out.println("|" + String.join("|", Collections.nCopies(headings.length, "---")) + "|");
  }

  static void row(String... cells) {
    System.out.println("| " + String.join(" | ", cells) + " |");
  }

  static void end() {
    System.out.println();
  }

  static String count(double number) {
    return String.format(Locale.ROOT, "%,.0f", number);
  }

  /** With about three digits. */
  static String number(double number) {
    return number >= 100 ? count(number) : String.format(Locale.ROOT, "%.3g", number);
  }

  static String error(double relative) {
    return String.format(Locale.ROOT, "%.0e", Math.abs(relative));
  }
}
