package io.dcatalyst.tables.csv;

/**
 * How a file marks its cells.
 *
 * @param separator a space stands for any run of spaces
 * @param quote opens and closes a cell, and is doubled within one
 * @param backslash whether a backslash within quotes makes the next quote or backslash literal
 */
record Dialect(byte separator, byte quote, boolean backslash) {
  /** As a separator or a quote. It is a line end, and so never comes up as either. */
  static final byte NONE = '\n';

  /** Whether, within quotes, the first character only serves to make the second literal. */
  boolean escapes(int first, int second) {
    return first == quote
        ? second == quote
        : backslash && first == '\\' && (second == quote || second == '\\');
  }
}
