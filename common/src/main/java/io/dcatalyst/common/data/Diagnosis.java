package io.dcatalyst.common.data;

import static io.dcatalyst.common.io.FileErrors.quote;

import io.dcatalyst.common.io.DecimalParser;

/** Says why a word is not LIBSVM. It is apart from the parser, which only needs to say no. */
final class Diagnosis {
  private static final String FORM = "a row is 'label index:value index:value ...'";

  private Diagnosis() {}

  static String ofLabel(String word, String row) {
    if (isBinary(row)) {
      return "this is binary data, not LIBSVM text";
    }
    if (row.indexOf(':') < 0 && (row.indexOf(',') >= 0 || row.indexOf(';') >= 0)) {
      return quote(row) + " looks like CSV, not LIBSVM: " + FORM;
    }
    if (word.matches("[0-9]+:.*")) {
      return "the row starts with " + quote(word) + " and has no label: " + FORM;
    }
    if (word.indexOf(',') >= 0) {
      return "the label "
          + quote(word)
          + " has a comma: a row has one label, and decimals take a point";
    }
    return "the label " + quote(word) + " " + ofNumber(word);
  }

  static String ofEntry(String word, String row) {
    int colon = word.indexOf(':');
    if (isBinary(word)) {
      return "there is binary data in the row: " + quote(word);
    }
    if (colon < 0) {
      return row.indexOf(':') < 0
          ? quote(row) + " looks like a table or CSV, not LIBSVM: " + FORM
          : quote(word) + " has no colon: expected index:value";
    }
    if (word.indexOf(':', colon + 1) >= 0) {
      return quote(word) + " has two colons: expected index:value, with spaces between entries";
    }
    String index = word.substring(0, colon);
    String value = word.substring(colon + 1);
    if (index.matches("-[0-9]+")) {
      return "the index in " + quote(word) + " is negative";
    }
    if (!index.matches("[0-9]+")) {
      return "the index in " + quote(word) + " is not an integer written in plain digits";
    }
    if (DecimalParser.parse(index).orElse(Double.MAX_VALUE) > LibsvmReader.MAX_INDEX) {
      return "the index "
          + quote(index)
          + " is over the limit of "
          + LibsvmReader.MAX_INDEX
          + "; renumber the features, or hash them into a smaller range";
    }
    if (value.isEmpty()) {
      return quote(word) + " has no value after the colon";
    }
    if (value.matches("[-+]?[0-9.]*,[0-9].*")) {
      return quote(word) + " has a decimal comma; write decimals with a point, as in 0.5";
    }
    return "the value in " + quote(word) + " " + ofNumber(value);
  }

  private static String ofNumber(String word) {
    if (isNonFinite(word)) {
      return "is not finite; NaN and Infinity cannot be used";
    }
    return DecimalParser.isOutOfRange(word)
        ? "is too large or too long for a double"
        : "is not a decimal number, such as 1, -0.5 or 1e-3";
  }

  static boolean isNonFinite(String word) {
    return word.matches("(?i)[-+]?(nan|inf|infinity)");
  }

  static boolean isBinary(String text) {
    return text.chars().anyMatch(c -> c < '\t');
  }
}
