package io.dcatalyst.common.frame;

import static java.util.stream.Collectors.joining;

import io.dcatalyst.common.io.JsonValue;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What became of one agent's rows.
 *
 * @param missing by column, how many of the dropped rows lack it; a row may lack several
 */
public record SiteCounts(String site, long used, long dropped, Map<String, Long> missing) {
  /** Adds up the agents that were dealt one file. */
  public static List<SiteCounts> bySite(List<SiteCounts> agents) {
    Map<String, SiteCounts> sites = new LinkedHashMap<>();
    agents.forEach(agent -> sites.merge(agent.site, agent, SiteCounts::plus));
    return List.copyOf(sites.values());
  }

  /** Such as "ca 290, thal 266": the columns that most rows lack. */
  public String describeMissing(int most) {
    String listed =
        missing.entrySet().stream()
            .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
            .limit(most)
            .map(column -> column.getKey() + " " + column.getValue())
            .collect(joining(", "));
    return missing.size() > most ? listed + ", ..." : listed;
  }

  /** Without what a masked job tells only in totals. */
  public SiteCounts usedOnly() {
    return new SiteCounts(site, used, 0, Map.of());
  }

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
