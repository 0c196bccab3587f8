package io.dcatalyst.common.data;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** A row that can be compared and printed. */
record Row(double label, SortedMap<Integer, Double> entries) {
  static Row of(double label, double... indicesAndValues) {
    SortedMap<Integer, Double> entries = new TreeMap<>();
    for (int i = 0; i < indicesAndValues.length; i += 2) {
      entries.put((int) indicesAndValues[i], indicesAndValues[i + 1]);
    }
    return new Row(label, entries);
  }

  /** Adds blocks to a list, and checks each against the contract of {@link RowBlock}. */
  static Consumer<RowBlock> into(List<Row> rows) {
    return block -> {
      int[] starts = block.starts();
      check(block.rows() > 0 && starts.length == block.rows() + 1 && starts[0] == 0);
      check(starts[block.rows()] == block.indices().length);
      check(block.values().length == block.indices().length);
      for (int j = 0; j < block.rows(); j++) {
        SortedMap<Integer, Double> entries = new TreeMap<>();
        for (int k = starts[j]; k < starts[j + 1]; k++) {
          check(block.indices()[k] > (entries.isEmpty() ? -1 : entries.lastKey()));
          check(Double.isFinite(block.values()[k]));
          entries.put(block.indices()[k], block.values()[k]);
        }
        check(Double.isFinite(block.labels()[j]));
        rows.add(new Row(block.labels()[j], entries));
      }
    };
  }

  private static void check(boolean holds) {
    if (!holds) {
      throw new AssertionError("a malformed block");
    }
  }

  /** The obvious way to read plain LIBSVM text. */
  static List<Row> parseSlowly(String text) {
    List<Row> rows = new ArrayList<>();
    for (String line : text.lines().toList()) {
      String[] words =
          line.split("#", -1)[0]
              .strip()
              .replaceAll(":\\s+(?=[^\\s:]+(\\s|$))", ":")
              .split("\\s+", -1);
      if (!words[0].isEmpty()) {
        SortedMap<Integer, Double> entries = new TreeMap<>();
        for (int i = 1; i < words.length; i++) {
          String[] sides = words[i].split(":", 2);
          if (!sides[0].equals("qid")) {
            entries.put(Integer.parseInt(sides[0]), Double.parseDouble(sides[1]) + 0.0);
          }
        }
        rows.add(new Row(Double.parseDouble(words[0]) + 0.0, entries));
      }
    }
    return rows;
  }

  static RowSource source(List<Row> rows, int blockEntries) {
    return sink -> {
      RowBuffer buffer = new RowBuffer(blockEntries, sink);
      for (Row row : rows) {
        row.entries().forEach(buffer::addEntry);
        buffer.endRow(row.label());
      }
      buffer.flush();
      return List.of();
    };
  }
}
