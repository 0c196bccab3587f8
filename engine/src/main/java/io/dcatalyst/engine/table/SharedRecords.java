package io.dcatalyst.engine.table;

import static java.util.stream.Collectors.joining;

import io.dcatalyst.common.io.Json;
import io.dcatalyst.common.io.JsonValue;
import io.dcatalyst.common.io.PackedText;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Exchange;
import io.dcatalyst.engine.collective.Gathering;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Shows every agent's JSON record to all, and keeps them for a restart. */
final class SharedRecords {
  private SharedRecords() {}

  /** In id order. The {@code riders} share its rounds, and run only if it does. */
  static List<JsonValue> gather(
      Disclosure what,
      Supplier<Map<String, Object>> own,
      Supplier<List<Exchange>> riders,
      Collectives collectives,
      Memory memory) {
    double[] saved =
        memory.once(
            "records",
            () -> {
              Gathering gathering =
                  collectives.gathering(what, PackedText.pack(Json.compact(own.get())));
              collectives.run(
                  Stream.concat(Stream.of(gathering), riders.get().stream())
                      .toArray(Exchange[]::new));
              return PackedText.pack(
                  Arrays.stream(gathering.records())
                      .map(PackedText::unpack)
                      .collect(joining("\n")));
            });
    return PackedText.unpack(saved)
        .lines()
        .map(line -> JsonValue.parse("an agent's record", line))
        .toList();
  }
}
