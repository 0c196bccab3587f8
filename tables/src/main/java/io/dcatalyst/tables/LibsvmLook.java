package io.dcatalyst.tables;

import java.util.ArrayList;
import java.util.List;
import java.util.StringTokenizer;

/**
 * Tells LIBSVM text from a table, by its start. What is neither counts as LIBSVM, whose reader then
 * says what is wrong. It uses no regular expression or lambda, as every run starts here.
 */
final class LibsvmLook {
  private static final int SHORT_LINE_WORDS = 100;

  private LibsvmLook() {}

  /** Takes the first bytes as a character each; the last line may be cut. */
  static boolean isTable(String start) {
    int linesOfWords = 0;
    boolean isFirst = true;
    boolean hasSeparator = false;
    for (String line : start.replace('\r', '\n').split("\n", 0)) {
      int comment = line.indexOf('#');
      String content = (comment < 0 ? line : line.substring(0, comment)).strip();
      if (content.isEmpty()) {
        continue;
      }
      List<String> words = wordsOf(content);
      if (startsAsRow(words)
          && (isFirst ? !isClock(words.get(1)) || hasOnlyEntries(words) : hasOnlyEntries(words))) {
        return false;
      }
      boolean hasWords = !consistsOf(content, "0123456789+-.eE \t");
      linesOfWords += hasWords ? 1 : 0;
      hasSeparator |=
          hasWords ? !isFirst || hasAnyOf(content, ",;|\t") : words.size() > 1 && linesOfWords > 0;
      isFirst = false;
    }
    return hasSeparator
        && !hasAnyOf(start.substring(0, Math.min(64, start.length())), "\1\2\3\4\5\6\7");
  }

  private static List<String> wordsOf(String line) {
    List<String> words = new ArrayList<>();
    StringTokenizer tokens = new StringTokenizer(line, " \t\u00a0\u00c2");
    while (tokens.hasMoreTokens()) {
      words.add(tokens.nextToken());
    }
    return words;
  }

  /** A label, which may be wrong or absent, and then index:value. */
  private static boolean startsAsRow(List<String> words) {
    if (words.size() < 2) {
      return false;
    }
    return isEntry(words.get(1)) && (isEntry(words.get(0)) || !hasAnyOf(words.get(0), ";|\"/"));
  }

  private static boolean hasOnlyEntries(List<String> words) {
    // The last word of a long line may be cut.
    for (String word : words.subList(1, words.size() - (words.size() > SHORT_LINE_WORDS ? 1 : 0))) {
      if (!isEntry(word)) {
        return false;
      }
    }
    return consistsOf(words.get(0), "0123456789+-.eE")
        && words.get(0).lastIndexOf('-') <= 0
        && !hasAnyOf(words.get(1), ",;");
  }

  /** As in a title such as "Exported 12:30", or a row that starts with a date. */
  private static boolean isClock(String word) {
    int colon = word.indexOf(':');
    return colon <= 2
        && word.length() >= colon + 3
        && consistsOf(word.substring(colon + 1, colon + 3), "0123456789")
        && (word.length() == colon + 3 || hasAnyOf(word.substring(colon + 3, colon + 4), ",;|"));
  }

  private static boolean isEntry(String word) {
    int colon = word.indexOf(':');
    return colon > 0
        && colon == word.lastIndexOf(':')
        && (word.startsWith("qid:") || consistsOf(word.substring(0, colon), "0123456789-"));
  }

  private static boolean consistsOf(String text, String characters) {
    for (int i = 0; i < text.length(); i++) {
      if (characters.indexOf(text.charAt(i)) < 0) {
        return false;
      }
    }
    return true;
  }

  private static boolean hasAnyOf(String text, String characters) {
    for (int i = 0; i < characters.length(); i++) {
      if (text.indexOf(characters.charAt(i)) >= 0) {
        return true;
      }
    }
    return false;
  }
}
