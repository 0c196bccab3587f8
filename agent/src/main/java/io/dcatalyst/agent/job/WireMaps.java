package io.dcatalyst.agent.job;

import io.dcatalyst.proto.Entry;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Maps on the wire, in order. Protobuf's own maps would load its slow-starting descriptors. */
public final class WireMaps {
  private WireMaps() {}

  public static List<Entry> encode(Map<String, String> map) {
    List<Entry> entries = new ArrayList<>();
    map.forEach(
        (name, value) -> entries.add(Entry.newBuilder().setName(name).setValue(value).build()));
    return entries;
  }

  public static Map<String, String> decode(List<Entry> entries) {
    Map<String, String> map = new LinkedHashMap<>();
    entries.forEach(entry -> map.put(entry.getName(), entry.getValue()));
    return map;
  }
}
