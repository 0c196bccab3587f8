package io.dcatalyst.engine.policy;

import java.util.Locale;

/** The grounds on which a policy refuses a job. */
public enum Rule {
  REQUIRE_MASKED,
  MIN_SITES,
  MIN_ROWS,
  MIN_CELL,
  MAX_TERMS_PER_ROW,
  COLUMNS,
  /** Part of every policy, and no key of its file. */
  OWN_ROWS;

  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
