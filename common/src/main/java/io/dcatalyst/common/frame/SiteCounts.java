package io.dcatalyst.common.frame;

import io.dcatalyst.common.io.JsonValue;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What became of one agent's rows.
 *
 * @param missing by column, how many of the dropped rows lack it; a row may lack several
 */
public record SiteCounts(String site, long used, long dropped, Map<String, Long> missing) {
  public SiteCounts plus(SiteCounts other) {
    Map<String, Long> both = new LinkedHashMap<>(missing);
    other.missing.forEach((column, rows) -> both.merge(column, rows, Long::sum));
    return new SiteCounts(site, used + other.used, dropped + other.dropped, both);
  }

  public Map<String, Object> asJson() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("site", site);
    json.put("rows", used);
    json.put("rows_dropped", dropped);
    json.put("missing", missing);
    return json;
  }

  public static SiteCounts fromJson(JsonValue json) {
    Map<String, Long> missing = new LinkedHashMap<>();
    JsonValue byColumn = json.get("missing");
    byColumn.members().forEach(column -> missing.put(column, byColumn.get(column).count()));
    return new SiteCounts(
        json.get("site").text(),
        json.get("rows").count(),
        json.get("rows_dropped").count(),
        missing);
  }
}
