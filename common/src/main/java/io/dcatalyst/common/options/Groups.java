package io.dcatalyst.common.options;

import static java.util.stream.Collectors.joining;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.primitives.Ints;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.io.TextInput;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Disjoint groups of features, by their indices in the data. As text, {@code 1-5,6-8+12}: commas
 * part the groups, and plus signs join the ranges of one.
 */
public record Groups(List<List<Range>> list) {
  private static final int MAX_FILE_BYTES = 1 << 24;
  private static final Splitter WITHIN_GROUP =
      Splitter.on(CharMatcher.whitespace().or(CharMatcher.anyOf(",;+"))).omitEmptyStrings();

  /** Both ends belong to it. */
  public record Range(int first, int last) {
    @Override
    public String toString() {
      return first == last ? Integer.toString(first) : first + "-" + last;
    }
  }

  static Groups parse(String text) {
    if (text.chars().anyMatch(Character::isLetter)) {
      throw new IllegalArgumentException(
          "expected ranges such as 1-5,6-8; a file goes to --group-file");
    }
    NavigableMap<Integer, Integer> taken = new TreeMap<>();
    return new Groups(
        Splitter.on(',').splitToStream(text).map(group -> group(group, taken)).toList());
  }

  /** A file has one group on each line, and may have comments. */
  public static Groups read(Path file) {
    NavigableMap<Integer, Integer> taken = new TreeMap<>();
    List<List<Range>> groups = new ArrayList<>();
    int number = 0;
    for (String line : Splitter.on('\n').split(TextInput.readString(file, MAX_FILE_BYTES))) {
      number++;
      String content = line.contains("#") ? line.substring(0, line.indexOf('#')) : line;
      try {
        if (WITHIN_GROUP.split(content).iterator().hasNext()) {
          groups.add(group(content, taken));
        }
      } catch (IllegalArgumentException e) {
        throw FileErrors.atLine(file, number, String.valueOf(e.getMessage()));
      }
    }
    if (groups.isEmpty()) {
      throw new InputException(file + " has no groups; write one on each line, such as 1-5 8");
    }
    return new Groups(groups);
  }

  private static List<Range> group(String text, NavigableMap<Integer, Integer> taken) {
    List<Range> ranges = new ArrayList<>();
    for (String word : WITHIN_GROUP.split(text.replaceAll("\\s*+-\\s*+", "-"))) {
      Range range = range(word);
      Map.Entry<Integer, Integer> below = taken.floorEntry(range.last);
      if (below != null && below.getValue() >= range.first) {
        throw new IllegalArgumentException(
            "feature "
                + Math.max(range.first, below.getKey())
                + " comes twice, and groups may not overlap");
      }
      taken.put(range.first, range.last);
      ranges.add(range);
    }
    if (ranges.isEmpty()) {
      throw new IllegalArgumentException("a group is empty");
    }
    return List.copyOf(ranges);
  }

  private static Range range(String word) {
    List<String> ends = Splitter.on('-').splitToList(word);
    Integer first = Ints.tryParse(ends.get(0));
    Integer last = Ints.tryParse(ends.get(ends.size() - 1));
    if (ends.size() > 2 || first == null || last == null || first > last) {
      throw new IllegalArgumentException(
          "expected a feature's index or a rising range such as 1-5, not "
              + FileErrors.quote(word));
    }
    return new Range(first, last);
  }

  @Override
  public String toString() {
    return list.stream()
        .map(group -> group.stream().map(Range::toString).collect(joining("+")))
        .collect(joining(","));
  }
}
