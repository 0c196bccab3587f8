package io.dcatalyst.engine.policy;

import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.table.ColumnNames;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/**
 * What a site asks of a job. Each check throws a {@link PolicyRefusal}, and is called before the
 * exchange that its rule guards.
 *
 * @param inForce false only for {@link #NONE}: even a policy without rules keeps counts at home
 * @param columns the only ones that a job may read, if it is present
 */
public record Policy(
    boolean inForce,
    boolean requireMasked,
    long minSites,
    long minRows,
    long minCell,
    double maxTermsPerRow,
    Optional<List<String>> columns) {

  public static final Policy NONE =
      new Policy(false, false, 0, 0, 0, Double.POSITIVE_INFINITY, Optional.empty());

  /** What can be told without looking at a row. */
  public void requireJob(boolean bringsRows, boolean masked, int agents, boolean certified) {
    require(!inForce || !bringsRows, Rule.OWN_ROWS, "it takes no rows but its own; leave DATA out");
    require(masked || !requireMasked, Rule.REQUIRE_MASKED, "the job needs --masked");
    require(
        certified || minSites <= 1,
        Rule.MIN_SITES,
        "without --tls, no site can be told from another");
    requireSites(agents);
  }

  public void requireSites(long withRows) {
    require(withRows >= minSites, Rule.MIN_SITES, "too few sites have rows");
  }

  public void requireColumns(Collection<String> read) {
    columns.ifPresent(
        allowed -> {
          List<String> keys = allowed.stream().map(ColumnNames::key).toList();
          for (String name : read) {
            require(
                keys.contains(ColumnNames.key(name)),
                Rule.COLUMNS,
                "the job would read "
                    + FileErrors.quote(name)
                    + "; name the columns that it may use, in --features or the formula");
          }
        });
  }

  /** For a job on numbered features. */
  public void requireNoColumns() {
    require(columns.isEmpty(), Rule.COLUMNS, "the job does not name its columns");
  }

  /** Of the rows that are complete and have a weight. */
  public void requireRows(long rows) {
    require(rows >= minRows, Rule.MIN_ROWS, "it has too few rows that the job can use");
  }

  /** A fold's own totals are those of all rows less those of the other folds. */
  public void requireFold(long heldOut) {
    require(
        heldOut >= minRows,
        Rule.MIN_ROWS,
        "a fold would have too few of its rows; use fewer folds");
  }

  public void requireTerms(double terms, long rows) {
    require(
        rows == 0 || terms <= maxTermsPerRow * (double) rows,
        Rule.MAX_TERMS_PER_ROW,
        "the model has too many terms for its rows");
  }

  /** Of the rows that have some value of a variable, or have not. */
  void requireCell(long rows, String variable) {
    require(rows >= minCell, Rule.MIN_CELL, variable + " sets too few of its rows apart");
  }

  private static void require(boolean holds, Rule rule, String reason) {
    if (!holds) {
      throw new PolicyRefusal(rule, reason);
    }
  }
}
