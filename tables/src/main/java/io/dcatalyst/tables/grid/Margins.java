package io.dcatalyst.tables.grid;

import java.util.regex.Pattern;

/** Recognises the rows that people put under a table. Only their being last makes it certain. */
final class Margins {
  private static final int LONGEST_LABEL = 20;
  private static final int FLAGS = Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE;
  private static final Pattern TOTAL =
      Pattern.compile(
          "((grand |sub-?)?total(s|e|es|t)?|total général|totaal|sum(me|a|ma)?|somme"
              + "|(ins)?gesamt(ergebnis|summe)?|razem|итого|всего|合計|合计|总计|합계) ?:?",
          FLAGS);

  /** These are ordinary levels too. */
  private static final Pattern STATISTIC =
      Pattern.compile("(mean|average|avg|median|min|max|sd|std|count|all|overall) ?:?", FLAGS);

  private static final Pattern PROSE = Pattern.compile("[ :]|^[*#`(]");
  private static final Pattern SENTENCE = Pattern.compile(": |:$|^[*#`(]|( [^ ]+){3}");

  private final GridSample sample;
  private final int shortestRow;

  Margins(GridSample sample, int shortestRow) {
    this.sample = sample;
    this.shortestRow = shortestRow;
  }

  /** Takes the first cell that is filled, and whether an empty row sets this one apart. */
  boolean isTotal(GridRow row, int first, boolean apart) {
    if (row.sumsColumn() || row.isTyped(first)) {
      return row.sumsColumn();
    }
    String label = row.tidy(first);
    return label.length() <= LONGEST_LABEL
        && sample.width() > 1
        && (TOTAL.matcher(label).matches()
            || ((apart || sample.holdsValues(first)) && STATISTIC.matcher(label).matches()));
  }

  /** As {@link #isTotal}, for a source, a footnote or a count of the rows. */
  boolean isRemark(GridRow row, int first, boolean apart) {
    if (row.isTyped(first)) {
      return false;
    }
    boolean alone = row.nextFilled(first + 1) == row.size();
    boolean isShort = row.size() < shortestRow;
    if (!(alone || isShort || apart) || sample.width() == 1 || !row.isWords(first)) {
      return false;
    }
    String text = row.tidy(first);
    if (!alone && !isShort) {
      return 2 * row.filled() <= sample.width() && SENTENCE.matcher(text).find();
    }
    if (isShort || sample.holdsValues(first)) {
      return apart
          || PROSE.matcher(text).find()
          || (sample.holdsValues(first) && text.chars().allMatch(Character::isLetter));
    }
    return (apart ? PROSE : SENTENCE).matcher(text).find();
  }
}
