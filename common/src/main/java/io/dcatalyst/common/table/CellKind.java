package io.dcatalyst.common.table;

/** What one cell holds. A column's kind is for the reader of all its cells to judge. */
public enum CellKind {
  MISSING,
  /** A finite number. */
  NUMBER,
  /** A day, or a day and a time. */
  DATE,
  /** True or false, in any case. */
  BOOLEAN,
  /** A lone full stop: missing among numbers, and a level among texts. */
  DOT,
  TEXT
}
