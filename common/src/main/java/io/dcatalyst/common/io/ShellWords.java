package io.dcatalyst.common.io;

import java.util.ArrayList;
import java.util.List;

/** Commands for users to paste into a POSIX shell. */
public final class ShellWords {
  private ShellWords() {}

  /** A line that the shell splits into exactly these words, expanding nothing. */
  public static String join(List<String> words) {
    List<String> quoted = new ArrayList<>();
    for (String word : words) {
      quoted.add(word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'");
    }
    return String.join(" ", quoted);
  }
}
