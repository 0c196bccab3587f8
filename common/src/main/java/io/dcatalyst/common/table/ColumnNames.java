package io.dcatalyst.common.table;

import static io.dcatalyst.common.io.FileErrors.quote;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;

/** When two names are the same column, and how a header becomes names that all differ. */
public final class ColumnNames {
  private static final Pattern BREAKS = Pattern.compile("[\\r\\n\\t]+");

  private ColumnNames() {}

  /** Equal for names that differ only in case and outer spaces. */
  public static String key(String name) {
    return tidy(name).toLowerCase(Locale.ROOT);
  }

  private static String tidy(String name) {
    return BREAKS.matcher(CellText.tidy(name)).replaceAll(" ");
  }

  /** A repeated name gets ".1", ".2" as in R and pandas, and an empty third one is "V3". */
  static List<String> distinct(List<String> header, BiConsumer<String, String> notes) {
    Set<String> written = new HashSet<>();
    header.forEach(name -> written.add(key(name)));
    Set<String> taken = new HashSet<>();
    Map<String, Integer> repeats = new HashMap<>();
    List<String> names = new ArrayList<>();
    for (String cell : header) {
      String given = tidy(cell);
      String stem = given.isEmpty() ? "V" + (names.size() + 1) : given;
      String name = stem;
      while ((!name.equals(given) && written.contains(key(name))) || !taken.add(key(name))) {
        name = stem + "." + repeats.merge(key(stem), 1, Integer::sum);
      }
      if (given.isEmpty()) {
        notes.accept("unnamed", "columns with no name are called by position, as " + quote(name));
      } else if (!name.equals(given)) {
        notes.accept(
            "repeated",
            "repeated names are numbered, so the second " + quote(given) + " is " + quote(name));
      }
      names.add(name);
    }
    return List.copyOf(names);
  }
}
