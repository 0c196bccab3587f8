package io.dcatalyst.launcher.run;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Where a job's rows came from. Agents keep it as annotations, for a later launcher.
 *
 * @param fingerprint of all rows; for agents' own data, of their fingerprints in order
 * @param pooled whether the launcher decided which agent got which rows
 * @param notes sentences for the user
 */
public record DataOrigin(String name, String fingerprint, boolean pooled, List<String> notes) {
  public Map<String, String> asAnnotations() {
    Map<String, String> annotations = new LinkedHashMap<>();
    annotations.put("data", name);
    annotations.put("fingerprint", fingerprint);
    annotations.put("pooled", Boolean.toString(pooled));
    for (int n = 0; n < notes.size(); n++) {
      annotations.put("note-" + n, notes.get(n));
    }
    return annotations;
  }

  public static DataOrigin fromAnnotations(Map<String, String> annotations) {
    List<String> notes = new ArrayList<>();
    while (annotations.containsKey("note-" + notes.size())) {
      notes.add(annotations.get("note-" + notes.size()));
    }
    return new DataOrigin(
        annotations.getOrDefault("data", ""),
        annotations.getOrDefault("fingerprint", ""),
        Boolean.parseBoolean(annotations.get("pooled")),
        notes);
  }
}
