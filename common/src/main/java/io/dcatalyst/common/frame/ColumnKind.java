package io.dcatalyst.common.frame;

/** What a column holds, judged by all its cells. */
public enum ColumnKind {
  /** The job has no use for it. */
  UNREAD,
  /** Every cell is missing. */
  EMPTY,
  NUMBER,
  DATE,
  TEXT
}
