package io.dcatalyst.engine.prepare;

import static java.util.stream.Collectors.joining;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.shard.FeatureIds;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Gathering;
import io.dcatalyst.engine.collective.IdUnion;
import io.dcatalyst.engine.collective.Quorum;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.DoubleStream;

/**
 * What the agents learn of each other's data before they train, in one flood.
 *
 * @param features the number of ids from the index base to the highest, in use or not
 * @param labels none for regression; of two, the larger first, since it is the positive class; of
 *     more, ascending
 */
public record Survey(
    long[] rowsByAgent,
    long entries,
    int indexBase,
    int features,
    double[] labels,
    FeatureUsage usage) {
  public static final int MOST_CLASSES = 1000;

  // The fields of an agent's record; its labels follow them.
  private static final int ROWS = 0;
  private static final int ENTRIES = 1;
  private static final int USES_INDEX_0 = 2;
  private static final int HIGHEST_INDEX = 3;
  private static final int NOT_CLASSES = 4;
  private static final int OWN_FEATURES = 5;
  private static final int HUGE_VALUES = 6;
  private static final int LABELS = 7;

  public long rows() {
    return Arrays.stream(rowsByAgent).sum();
  }

  public int outputs() {
    return labels.length > 2 ? labels.length : 1;
  }

  /** Labels in words, for a message. */
  public static String describe(double[] labels) {
    return describe(labels, List.of());
  }

  /** Where there are names, as a table's classes have, a label is a position among them. */
  public static String describe(double[] labels, List<String> names) {
    return (labels.length == 1 ? "the label " : "the labels ")
        + Arrays.stream(labels)
            .sorted()
            .limit(10)
            .mapToObj(
                label ->
                    names.isEmpty()
                        ? Decimals.shortest(label)
                        : FileErrors.quote(names.get((int) label)))
            .collect(joining(", "))
        + (labels.length > 10 ? ", ..." : "");
  }

  /** Throws the same {@link InputException} on every agent if the data cannot be trained on. */
  public static Survey take(
      Shard shard, boolean classes, TrainingSpec spec, Collectives collectives, Memory memory) {
    double[] saved =
        memory.once(
            "survey",
            () -> {
              double[] own = ownRecord(shard, classes);
              double[][] records =
                  collectives.masked()
                      ? maskedRecords(own, shard, collectives, memory)
                      : records(own, shard, collectives, memory);
              LabelCodings.keep(
                  Arrays.stream(records).map(r -> Arrays.copyOfRange(r, LABELS, r.length)).toList(),
                  memory);
              return merge(records, spec, memory);
            });
    int agents = collectives.size();
    Survey survey =
        new Survey(
            Arrays.stream(saved, 3, 3 + agents).mapToLong(rows -> (long) rows).toArray(),
            (long) saved[0],
            (int) saved[1],
            (int) saved[2],
            Arrays.copyOfRange(saved, 3 + agents, saved.length),
            FeatureUsage.kept(memory));
    if (survey.rows() == 0) {
      throw new InputException("the data has no rows");
    }
    Quorum.require(survey.rowsByAgent, collectives);
    if (survey.labels.length == 1) {
      throw new InputException(
          "the data has only one class: every label is "
              + BigDecimal.valueOf(survey.labels[0]).stripTrailingZeros().toPlainString());
    }
    return survey;
  }

  private static double[][] records(
      double[] own, Shard shard, Collectives collectives, Memory memory) {
    Gathering flood = collectives.gathering(Disclosure.SURVEY, own);
    IdUnion union = collectives.uniting(Disclosure.FEATURES, shard.ids(), FeatureUsage.FEW);
    collectives.run(flood, union);
    double[] counts = Arrays.stream(flood.records()).mapToDouble(r -> r[OWN_FEATURES]).toArray();
    FeatureUsage.keep(counts, union.ids(), memory);
    return flood.records();
  }

  /** Fields that are not for all to see are summed, and the totals put into the first record. */
  private static double[][] maskedRecords(
      double[] own, Shard shard, Collectives collectives, Memory memory) {
    double[] hidden = new double[LABELS];
    for (int field = 0; field < LABELS; field++) {
      if (field != ROWS && field != HIGHEST_INDEX && field != NOT_CLASSES) {
        hidden[field] = own[field];
        own[field] = 0;
      }
    }
    double[][] records = collectives.gather(Disclosure.SURVEY, own).records();
    int highest = Arrays.stream(records).mapToInt(r -> (int) r[HIGHEST_INDEX]).max().orElseThrow();
    FeatureIds all = collectives.union(Disclosure.FEATURES, shard.ids(), highest);
    collectives.sum(Disclosure.FEATURES, hidden);
    double[] atMost = new double[records.length];
    Arrays.fill(atMost, all.size());
    FeatureUsage.keep(atMost, Optional.of(all), memory);
    for (int field = 0; field < LABELS; field++) {
      records[0][field] += hidden[field];
    }
    return records;
  }

  private static double[] ownRecord(Shard shard, boolean classes) {
    NavigableSet<Double> labels = new TreeSet<>();
    double last = Double.NaN;
    double lastButOne = Double.NaN;
    for (int row = 0; classes && row < shard.rows() && labels.size() <= MOST_CLASSES; row++) {
      double label = shard.label(row) + 0.0; // Adding zero makes −0 the same class as 0.
      if (label != last && label != lastButOne) {
        labels.add(label);
        lastButOne = last;
        last = label;
      }
    }
    boolean notClasses = !couldBeClasses(labels);
    double[] fields = new double[LABELS];
    fields[ROWS] = shard.rows();
    fields[ENTRIES] = (double) shard.entries();
    fields[USES_INDEX_0] = shard.lowestIndex() == 0 ? 1 : 0;
    fields[HIGHEST_INDEX] = shard.highestIndex();
    fields[OWN_FEATURES] = shard.ids().size();
    fields[HUGE_VALUES] = shard.largestValue() > FeatureUsage.HUGE ? 1 : 0;
    fields[NOT_CLASSES] = notClasses ? 1 : 0;
    // Measurements that were mistaken for classes stay with the agent.
    return notClasses
        ? fields
        : DoubleStream.concat(Arrays.stream(fields), labels.stream().mapToDouble(l -> l)).toArray();
  }

  private static boolean couldBeClasses(Collection<Double> labels) {
    return labels.size() <= 2
        || (labels.size() <= MOST_CLASSES && labels.stream().allMatch(l -> l == Math.rint(l)));
  }

  /** Entries, index base, features, each agent's rows, labels. */
  private static double[] merge(double[][] records, TrainingSpec spec, Memory memory) {
    if (Arrays.stream(records).anyMatch(record -> record[HUGE_VALUES] != 0)) {
      FeatureUsage.keepHugeValues(memory);
    }
    NavigableSet<Double> labels = new TreeSet<>();
    double entries = 0;
    double highest = -1;
    boolean usesIndex0 = false;
    boolean notClasses = false;
    for (double[] record : records) {
      entries += record[ENTRIES];
      highest = Math.max(highest, record[HIGHEST_INDEX]);
      usesIndex0 |= record[USES_INDEX_0] != 0;
      notClasses |= record[NOT_CLASSES] != 0;
      Arrays.stream(record, LABELS, record.length).forEach(labels::add);
    }
    if (notClasses || !couldBeClasses(labels)) {
      throw new InputException(
          "the labels look like real-valued targets, not classes (they have fractions, or over "
              + MOST_CLASSES
              + " values); for regression use --loss squared");
    }
    long base = spec.find(Options.INDEX_BASE).orElse(usesIndex0 ? 0L : 1L);
    if (usesIndex0 && base == 1) {
      throw new InputException("the data uses index 0, which --index-base 1 rules out");
    }
    DoubleStream.Builder merged = DoubleStream.builder();
    merged.add(entries).add((double) base).add(Math.max(0, highest + 1 - (double) base));
    Arrays.stream(records).forEach(record -> merged.add(record[ROWS]));
    (labels.size() == 2 ? labels.descendingSet() : labels).forEach(merged::add);
    return merged.build().toArray();
  }
}
