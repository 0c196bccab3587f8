package io.dcatalyst.common.options;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;

/** Texts with commas between them. A backslash escapes a comma or a backslash, and nothing else. */
public final class CommaList {
  private CommaList() {}

  /** The items, without their outer spaces. */
  public static List<String> split(String text) {
    List<String> items = new ArrayList<>();
    StringBuilder item = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      if (text.startsWith("\\,", i) || text.startsWith("\\\\", i)) {
        item.append(text.charAt(++i));
      } else if (text.charAt(i) == ',') {
        items.add(item.toString().strip());
        item.setLength(0);
      } else {
        item.append(text.charAt(i));
      }
    }
    items.add(item.toString().strip());
    return List.copyOf(items);
  }

  static String join(List<String> items) {
    return items.stream()
        .map(item -> item.replace("\\", "\\\\").replace(",", "\\,"))
        .collect(joining(","));
  }
}
