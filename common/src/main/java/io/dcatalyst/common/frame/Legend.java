package io.dcatalyst.common.frame;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import io.dcatalyst.common.io.Json;
import io.dcatalyst.common.io.JsonValue;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What the numbers that a table travels as stand for. It is known once the last row is read.
 *
 * @param site what the summary calls the holder of these rows
 * @param dictionaries by column, its texts; none where they are like ids or too many
 */
public record Legend(String site, TableProfile profile, List<List<String>> dictionaries) {
  private static final int FORMAT_VERSION = 1;

  public Legend withSite(String other) {
    return new Legend(other, profile, dictionaries);
  }

  /** For an agent's own table: messages name the agent, and quote no cell. */
  public Legend ownedBy(int agent) {
    String owner = "agent " + agent + "'s ";
    List<ColumnProfile> columns =
        profile.columns().stream().map(ColumnProfile::withoutStray).toList();
    return new Legend(
        owner + site,
        new TableProfile(owner + profile.name(), owner + profile.linePrefix(), columns),
        dictionaries);
  }

  /** Extends the rows' fingerprint to the names and texts. Where the file lies does not count. */
  public String fingerprint(String ofRows) {
    String all = Json.compact(List.of(ofRows, profile.names(), dictionaries));
    return Hashing.farmHashFingerprint64().hashString(all, UTF_8).toString();
  }

  public String encode() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("format_version", FORMAT_VERSION);
    json.put("site", site);
    json.put("profile", profile.asJson());
    json.put("dictionaries", dictionaries);
    return Json.compact(json);
  }

  public static Legend decode(String text) {
    JsonValue json = JsonValue.parse("a table's legend", text);
    if (json.get("format_version").count() != FORMAT_VERSION) {
      throw json.get("format_version").invalid("is another release's");
    }
    Legend legend =
        new Legend(
            json.get("site").text(),
            TableProfile.fromJson(json.get("profile")),
            json.get("dictionaries").list(texts -> texts.list(JsonValue::text)));
    if (legend.dictionaries.size() != legend.profile.columns().size()) {
      throw json.get("dictionaries").invalid("do not fit the columns");
    }
    return legend;
  }
}
