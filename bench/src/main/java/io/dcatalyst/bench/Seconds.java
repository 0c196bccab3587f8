package io.dcatalyst.bench;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Whole commands beside LIBLINEAR, scikit-learn and Spark, at equal accuracy. */
final class Seconds {
  private static final int RUNS = 5;
  private static final double ACCURACY = 1e-6;

  private final Commands commands;
  private final Path data;
  private final double optimum;
  private final Path peerModel;
  private final Peers peers;

  private Seconds(DataFiles files, Path data, double optimum) {
    commands = new Commands(files);
    this.data = data;
    this.optimum = optimum;
    peerModel = files.work().resolve("peer.model");
    peers = new Peers(data, peerModel);
  }

  static void run(DataFiles files) throws IOException, InterruptedException {
    startTable();
    new Seconds(files, files.set("a9a"), files.optimum("a9a")).compare("a9a", 4, 200);
    new Seconds(files, files.mnist(false), files.optimum("mnist-even-odd"))
        .compare("MNIST", 2, 800);
    ResultTable.end();
  }

  private static void startTable() {
    ResultTable.start("data", "program", "seconds", "relative error", "times DCatalyst's");
  }

  /** Ten-class MNIST. Errors are against DCatalyst's objective, which is certified. */
  static void digits(DataFiles files) throws IOException, InterruptedException {
    Commands commands = new Commands(files);
    Path data = files.mnist(true);
    String name = "MNIST, 10 classes";
    // Makes the class-data archive.
    commands.onProcesses(files.set("heart_scale"), List.of(), Map.of());
    double ours =
        Commands.median(3, () -> commands.onProcesses(data, List.of(), Map.of()).seconds());
    JsonNode result = commands.result();
    Seconds race = new Seconds(files, data, result.get("objective").asDouble());
    startTable();
    row(name, "DCatalyst, 4 agents", ours, result.get("gap").asDouble(), ours);
    String baseline = System.getenv("DCATALYST_BASELINE");
    if (baseline != null) {
      List<String> words =
          List.of(baseline, "train", data.toString(), "--out", files.out().toString());
      double theirs = Commands.median(3, () -> commands.time(words, Map.of(), 0));
      row(name, "the baseline, 4 agents", theirs, commands.result().get("gap").asDouble(), ours);
    }
    race.scikitLearn(name, 60, ours);
    ResultTable.end();
  }

  private void compare(String name, int agents, int mostSparkIterations)
      throws IOException, InterruptedException {
    Commands.Timed train =
        () ->
            commands
                .onProcesses(data, List.of("--agents", String.valueOf(agents)), Map.of())
                .seconds();
    train.seconds(); // Fills the file cache, and makes the class-data archive.
    double ours = Commands.median(RUNS, train);
    row(
        name,
        "DCatalyst, " + agents + " agents",
        ours,
        commands.files().out().resolve("model.txt"),
        ours);
    String tolerance = loosestTolerance();
    row(
        name,
        "`liblinear-train -s 0 -e " + tolerance + "`",
        Commands.median(RUNS, () -> liblinear(tolerance)),
        peerModel,
        ours);
    scikitLearn(name, 30, ours);

    double seconds = spark(mostSparkIterations);
    int iterations = Math.min(mostSparkIterations, sparkIterationsNeeded());
    if (iterations < mostSparkIterations) {
      seconds = spark(iterations);
    }
    row(name, "Spark MLlib, " + iterations + " iterations", seconds, peerModel, ours);
  }

  private void scikitLearn(String name, int limit, double ours)
      throws IOException, InterruptedException {
    ScikitLearn best = ScikitLearn.best(commands, data, optimum, limit);
    row(name, best.program(), best.seconds(), best.error(), ours);
  }

  private void row(String name, String program, double seconds, Path model, double ours) {
    row(name, program, seconds, error(model), ours);
  }

  private static void row(String name, String program, double seconds, double error, double ours) {
    String bound = error > ACCURACY ? "over " : "";
    ResultTable.row(
        name,
        program,
        bound + ResultTable.number(seconds),
        ResultTable.error(error),
        bound + ResultTable.number(seconds / ours));
  }

  /** LIBLINEAR has no certificate, so it is given the loosest setting that happens to be enough. */
  private String loosestTolerance() throws IOException, InterruptedException {
    for (String tolerance : Peers.tolerances(0)) {
      liblinear(tolerance);
      if (error(peerModel) <= ACCURACY) {
        return tolerance;
      }
    }
    return "1e-7";
  }

  private double liblinear(String tolerance) throws IOException, InterruptedException {
    return commands.time(peers.liblinear(0, tolerance), Peers.ENVIRONMENT, 0);
  }

  private double spark(int iterations) throws IOException, InterruptedException {
    return commands.time(peers.spark(String.valueOf(iterations)), Peers.ENVIRONMENT, 0);
  }

  /** Spark too is stopped at the first iteration that is good enough, as its last run shows. */
  private int sparkIterationsNeeded() throws IOException {
    List<String> history = Files.readAllLines(Path.of(peerModel + ".history"));
    for (int iteration = 0; iteration < history.size(); iteration++) {
      if (1 - optimum / Double.parseDouble(history.get(iteration)) <= ACCURACY) {
        return iteration;
      }
    }
    return history.size() - 1;
  }

  private double error(Path modelFile) {
    return 1 - optimum / peers.objective(modelFile);
  }
}
