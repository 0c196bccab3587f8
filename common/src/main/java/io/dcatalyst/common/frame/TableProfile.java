package io.dcatalyst.common.frame;

import io.dcatalyst.common.io.JsonValue;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a site tells the others about its table. Agents that were dealt one file all have that
 * file's, so nothing that they agree on depends on how it was dealt.
 *
 * @param linePrefix what stands before a line's number in a message
 */
public record TableProfile(String name, String linePrefix, List<ColumnProfile> columns) {
  public String place(long line) {
    return linePrefix.isEmpty() ? name : linePrefix + line;
  }

  public List<String> names() {
    return columns.stream().map(ColumnProfile::name).toList();
  }

  public Map<String, Object> asJson() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", name);
    json.put("line", linePrefix);
    json.put("columns", columns.stream().map(ColumnProfile::asJson).toList());
    return json;
  }

  public static TableProfile fromJson(JsonValue json) {
    return new TableProfile(
        json.get("name").text(),
        json.get("line").text(),
        json.get("columns").list(ColumnProfile::fromJson));
  }

  /** The columns whose cells the job has read. */
  public List<String> namesRead() {
    return columns.stream()
        .filter(column -> column.kind() != ColumnKind.UNREAD)
        .map(ColumnProfile::name)
        .toList();
  }

  /** With no count and no line, for a site that shows only names and kinds. */
  public TableProfile withoutCounts() {
    return new TableProfile(name, "", columns.stream().map(ColumnProfile::withoutCounts).toList());
  }
}
