package io.dcatalyst.bench;

import io.dcatalyst.bench.Commands.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Multinomial logistic regression with all defaults: four agent JVMs. */
final class Multiclass {
  private Multiclass() {}

  static void run(DataFiles files) throws IOException, InterruptedException {
    Commands commands = new Commands(files);
    ResultTable.start("data", "rounds", "MB sent", "seconds", "certified gap");
    for (Path data :
        List.of(
            files.set("glass.scale"),
            files.set("dna.scale"),
            files.set("pendigits"),
            files.set("letter.scale"),
            files.mnist(true))) {
      Run run = commands.onProcesses(data, List.of(), Map.of());
      ResultTable.row(
          String.valueOf(data.getFileName()),
          run.roundsText(),
          ResultTable.number(run.megabytes()),
          ResultTable.number(run.seconds()),
          ResultTable.error(run.result().get("gap").asDouble()));
    }
    ResultTable.end();
  }
}
