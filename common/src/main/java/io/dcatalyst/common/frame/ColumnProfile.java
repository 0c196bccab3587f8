package io.dcatalyst.common.frame;

import io.dcatalyst.common.io.JsonValue;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What a site tells the others about one column.
 *
 * @param texts how many cells hold text
 * @param distinct how many different texts those are; an estimate if they were too many to list
 * @param listed whether the texts were kept
 * @param strayLine among numbers or dates, the first line that has something else; among texts, the
 *     first that has one; 0 if there is none
 * @param stray that cell among numbers or dates, unless it must stay at its site
 */
public record ColumnProfile(
    String name,
    ColumnKind kind,
    long texts,
    long distinct,
    boolean listed,
    long strayLine,
    String stray) {

  /** Fewer rows often differ by chance, so a site that small does not decide alone. */
  private static final int ENOUGH_TEXTS = 20;

  /** In all sites together. Any fewer may well be as many classes. */
  public static final int LEAST_IDENTIFIERS = 5;

  /**
   * So many texts that a site where they repeat outweighs small ones where they happen to differ.
   */
  private static final int REPEATING = 1000;

  private static final double NEARLY_ALL = 0.9;

  static ColumnProfile unread(String name) {
    return new ColumnProfile(name, ColumnKind.UNREAD, 0, 0, true, 0, "");
  }

  public static boolean nearlyAllDiffer(long texts, long distinct) {
    return distinct >= NEARLY_ALL * texts;
  }

  static boolean identify(long texts, long distinct) {
    return texts >= ENOUGH_TEXTS && nearlyAllDiffer(texts, distinct);
  }

  /** Whether its texts are like names or ids, whatever other sites have. */
  public boolean isIdentifier() {
    return identify(texts, distinct);
  }

  ColumnProfile withoutStray() {
    return new ColumnProfile(name, kind, texts, distinct, listed, strayLine, "");
  }

  /** Stand-ins for the counts, which say only whether the texts repeat or are like ids. */
  ColumnProfile withoutCounts() {
    boolean differ = nearlyAllDiffer(texts, distinct);
    int weight =
        texts == 0
            ? 0
            : !differ
                ? REPEATING
                : isIdentifier() ? ENOUGH_TEXTS : texts < LEAST_IDENTIFIERS ? 2 : LEAST_IDENTIFIERS;
    return new ColumnProfile(
        name, kind, weight, differ ? weight : 0, listed, Math.min(1, strayLine), "");
  }

  Map<String, Object> asJson() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", name);
    json.put("kind", JsonValue.nameOf(kind));
    if (strayLine > 0) {
      json.put("texts", texts);
      json.put(listed ? "distinct" : "unlisted", distinct);
      json.put("line", strayLine);
    }
    if (!stray.isEmpty()) {
      json.put("stray", stray);
    }
    return json;
  }

  static ColumnProfile fromJson(JsonValue json) {
    boolean listed = json.find("unlisted").isEmpty();
    return new ColumnProfile(
        json.get("name").text(),
        json.get("kind").constant(ColumnKind.class),
        count(json, "texts"),
        count(json, listed ? "distinct" : "unlisted"),
        listed,
        count(json, "line"),
        json.find("stray").map(JsonValue::text).orElse(""));
  }

  private static long count(JsonValue json, String member) {
    return json.find(member).map(JsonValue::count).orElse(0L);
  }
}
