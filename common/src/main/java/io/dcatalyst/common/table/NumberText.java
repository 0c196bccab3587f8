package io.dcatalyst.common.table;

import io.dcatalyst.common.io.DecimalParser;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A number as people write it, read both ways.
 *
 * @param withPoint its value if the decimal mark is a point, or NaN if it cannot be
 * @param withComma the same for a decimal comma
 * @param unit the percent or currency sign next to it, or {@link #NO_UNIT}
 * @param bracketed whether it is negative by its brackets, as accountants write it
 */
record NumberText(double withPoint, double withComma, char unit, boolean bracketed) {
  static final char NO_UNIT = 0;

  private static final int MAX_LENGTH = 400;
  private static final Pattern PARTS =
      Pattern.compile(
          "(?<sign>[-+\\u2212]?)(?:(?<before>\\p{Sc})\\h?(?<inner>-?))?"
              + "(?<digits>[0-9.,](?:[0-9.,'\\u2019\\h]*[0-9.,])?)(?<exponent>[eE][-+]?[0-9]+)?"
              + "(?:\\h?(?<after>[%\\p{Sc}]))?");

  private static final Pattern BRACKETED =
      Pattern.compile("(\\p{Sc}?)\\h*\\(([^()]+)\\)(\\h?[%\\p{Sc}])?");

  /** Groups of three, or the Indian groups of two before the last. */
  private static final Pattern GROUPED =
      Pattern.compile(
          "[1-9][0-9]{0,2}([^0-9])[0-9]{3}(?:\\1[0-9]{3})*|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}");

  static @Nullable NumberText of(String text) {
    if (text.isEmpty() || text.length() > MAX_LENGTH || Character.isLetter(text.charAt(0))) {
      return null;
    }
    Matcher inner = text.indexOf('(') < 0 ? null : BRACKETED.matcher(text);
    return inner != null && inner.matches()
        ? parse(inner.replaceFirst("-$1$2$3"), true)
        : parse(text, false);
  }

  private static @Nullable NumberText parse(String text, boolean bracketed) {
    Matcher parts = PARTS.matcher(text);
    if (!parts.matches()) {
      return null;
    }
    String before = parts.group("before");
    String after = parts.group("after");
    String sign = parts.group("sign") + (before == null ? "" : parts.group("inner"));
    if (sign.length() > 1 || (before != null && after != null)) {
      return null;
    }
    char unit = before != null ? before.charAt(0) : after != null ? after.charAt(0) : NO_UNIT;
    String exponent = parts.group("exponent");
    // Moving the point, unlike dividing by 100, gives the double nearest to what is written.
    String scale = exponent != null ? exponent : unit == '%' ? "e-2" : "";
    boolean mayGroup = exponent == null && unit != '%';
    double factor = sign.isEmpty() || sign.equals("+") ? 1 : -1;
    double withPoint = factor * magnitude(parts.group("digits"), '.', mayGroup, scale);
    double withComma = factor * magnitude(parts.group("digits"), ',', mayGroup, scale);
    boolean neither = Double.isNaN(withPoint) && Double.isNaN(withComma);
    return neither || (exponent != null && unit != NO_UNIT)
        ? null
        : new NumberText(withPoint, withComma, unit, bracketed);
  }

  private static double magnitude(String digits, char mark, boolean mayGroup, String scale) {
    int at = digits.indexOf(mark);
    String whole = at < 0 ? digits : digits.substring(0, at);
    if (!whole.chars().allMatch(DecimalParser::isDigit)) {
      if (!mayGroup || !GROUPED.matcher(whole).matches()) {
        return Double.NaN;
      }
      StringBuilder plain = new StringBuilder();
      whole.chars().filter(DecimalParser::isDigit).forEach(plain::appendCodePoint);
      whole = plain.toString();
    }
    String fraction = at < 0 ? "" : "." + digits.substring(at + 1);
    return DecimalParser.parse(whole + fraction + scale).orElse(Double.NaN);
  }

  /** Whether it is like 1,234 or 1.234, which is a number either way, and not the same one. */
  boolean isAmbiguous() {
    return !Double.isNaN(withPoint) && !Double.isNaN(withComma) && withPoint != withComma;
  }

  /** The only decimal mark with which it is a number, or 0 if it is one with both. */
  char impliedMark() {
    return Double.isNaN(withComma) ? '.' : Double.isNaN(withPoint) ? ',' : 0;
  }

  double with(char mark) {
    return mark == ',' ? withComma : withPoint;
  }
}
