package io.dcatalyst.engine.table;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.encoding.Levels;
import io.dcatalyst.common.frame.Factor;
import io.dcatalyst.common.frame.SiteCounts;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.io.JsonValue;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Quorum;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/**
 * What the second gather tells every agent about the rows in use.
 *
 * @param byAgent under masks, without the rows that were dropped
 * @param sites what is reported: the same, or under masks one for all together
 * @param levels by factor, the union of all sites' values
 * @param totals the sums over all agents that were asked for
 */
public record Census(
    List<SiteCounts> byAgent,
    List<SiteCounts> sites,
    List<Levels> levels,
    double[] totals,
    List<String> notes) {
  public static final int MOST_LEVELS_IN_ALL = 1_000_000;

  /**
   * Refuses, on every agent, data that has no row left or too many levels.
   *
   * @param sums this agent's part of some column totals, to be added up in the same rounds; may be
   *     empty
   */
  public static Census take(
      Schema schema,
      RowsInUse used,
      List<Factor> factors,
      double[] sums,
      Collectives collectives,
      Memory memory) {
    Memory scope = memory.scope("census");
    double[] totals = scope.once("totals", sums::clone);
    List<JsonValue> records =
        SharedRecords.gather(
            Disclosure.LEVELS,
            () -> record(collectives.masked() ? used.counts().usedOnly() : used.counts(), factors),
            () ->
                totals.length == 0 || collectives.masked()
                    ? List.of()
                    : List.of(collectives.summing(Disclosure.FEATURE_MOMENTS, totals)),
            collectives,
            scope);
    List<SiteCounts> byAgent = records.stream().map(SiteCounts::fromJson).toList();
    long[] rowsByAgent = byAgent.stream().mapToLong(SiteCounts::used).toArray();
    if (Arrays.stream(rowsByAgent).sum() > 0) {
      Quorum.require(rowsByAgent, collectives);
    }
    List<SiteCounts> sites =
        collectives.masked()
            ? List.of(pooled(schema.namesRead(), used.counts(), totals, collectives, scope))
            : byAgent;
    requireRows(sites);
    List<List<List<String>>> values =
        records.stream()
            .map(record -> record.get("levels").list(texts -> texts.list(JsonValue::text)))
            .toList();
    List<Levels> levels = new ArrayList<>();
    List<String> notes = new ArrayList<>();
    for (Factor factor : factors) {
      int position = levels.size();
      Levels union =
          Levels.of(values.stream().flatMap(site -> site.get(position).stream()).toList());
      if (union.size() > Levels.MOST) {
        throw Factor.tooManyLevels(factor.name());
      }
      noteCase(factor, union, notes);
      levels.add(union);
    }
    requireFew(levels.stream().mapToLong(Levels::size).sum());
    return new Census(byAgent, sites, levels, totals, notes);
  }

  /** Masked sums wait for the gather, which shows whether enough sites have rows left. */
  private static SiteCounts pooled(
      List<String> columns,
      SiteCounts own,
      double[] totals,
      Collectives collectives,
      Memory scope) {
    double[] counts =
        scope.once(
            "counts",
            () -> {
              double[] terms =
                  DoubleStream.concat(
                          DoubleStream.of((double) own.used(), (double) own.dropped()),
                          columns.stream()
                              .mapToDouble(name -> (double) own.missing().getOrDefault(name, 0L)))
                      .toArray();
              collectives.run(
                  collectives.summingSoon(Disclosure.MISSING_COUNTS, terms),
                  collectives.summingSoon(Disclosure.FEATURE_MOMENTS, totals));
              return terms;
            });
    Map<String, Long> missing = new LinkedHashMap<>();
    for (int c = 0; c < columns.size(); c++) {
      if (counts[2 + c] > 0) {
        missing.put(columns.get(c), (long) counts[2 + c]);
      }
    }
    return new SiteCounts("all sites", (long) counts[0], (long) counts[1], missing);
  }

  private static Map<String, Object> record(SiteCounts counts, List<Factor> factors) {
    List<List<String>> values = factors.stream().map(Factor::values).toList();
    requireFew(values.stream().mapToLong(List::size).sum());
    Map<String, Object> json = counts.asJson();
    json.put("levels", values);
    return json;
  }

  private static void requireFew(long levels) {
    if (levels > MOST_LEVELS_IN_ALL) {
      throw new InputException(
          "the columns have more levels in all than the limit of "
              + MOST_LEVELS_IN_ALL
              + "; leave some out with --ignore");
    }
  }

  private static void requireRows(List<SiteCounts> sites) {
    SiteCounts all = sites.stream().reduce(SiteCounts::plus).orElseThrow();
    if (all.used() > 0) {
      return;
    }
    throw new InputException(
        all.missing().entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(
                worst ->
                    "no row is left, as each of the "
                        + all.dropped()
                        + " has a missing value: "
                        + worst.getValue()
                        + " lack "
                        + FileErrors.quote(worst.getKey())
                        + ". Leave such columns out, or train with --missing mean")
            .orElse("the data has no rows"));
  }

  private static void noteCase(Factor factor, Levels levels, List<String> notes) {
    List<String> variants = levels.caseVariants();
    if (!variants.isEmpty()) {
      notes.add(
          "Column "
              + FileErrors.quote(factor.name())
              + " has levels that differ only in case, such as "
              + FileErrors.quote(variants.get(0))
              + " and "
              + FileErrors.quote(variants.get(1))
              + "; they are kept apart.");
    }
  }

  /** Of all sites. */
  public long rows() {
    return sites.stream().mapToLong(SiteCounts::used).sum();
  }
}
