package io.dcatalyst.bench;

import io.dcatalyst.bench.Commands.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * Whole commands on wide data beside LIBLINEAR, Spark and scikit-learn. No peer can certify its
 * result, so each tries ever stricter settings until its objective is within 1e-6 of DCatalyst's.
 * That lies above the optimum, so the test favours the peer.
 */
final class WideSeconds {
  private static final double ACCURACY = 1e-6;

  private final Commands commands;
  private final Peers peers;
  private final String name;
  private final int runs;
  private final double ourSeconds;
  private final double ourObjective;

  private interface Command {
    List<String> words(String setting) throws IOException;
  }

  /** Times DCatalyst, and prints its row. */
  private WideSeconds(DataFiles files, String name, Path data, int agents, int runs)
      throws IOException, InterruptedException {
    this.name = name;
    this.runs = runs;
    commands = new Commands(files);
    peers = new Peers(data, files.work().resolve("peer.model"));
    // Makes the class-data archive.
    commands.onProcesses(files.set("heart_scale"), List.of(), Map.of());
    List<String> options = List.of("--agents", String.valueOf(agents));
    Run first = commands.onProcesses(data, options, Map.of());
    ourSeconds =
        runs == 1
            ? first.seconds()
            : Commands.median(runs, () -> commands.onProcesses(data, options, Map.of()).seconds());
    ourObjective = peers.objective(files.out().resolve("model.txt"));
    if (Math.abs(first.result().get("objective").asDouble() / ourObjective - 1) > 1e-9) {
      throw new IllegalStateException(name + ": the model's objective is " + ourObjective);
    }
    String sent = first.roundsText() + " rounds, " + ResultTable.number(first.megabytes()) + " MB";
    row("DCatalyst, " + agents + " agents: " + sent, "", ourSeconds, "");
  }

  static void clicks(DataFiles files) throws IOException, InterruptedException {
    startTable();
    onClicks(files, WideRounds.CLICKS, 3).liblinear(30);
    ResultTable.end();
  }

  static void moreClicks(DataFiles files) throws IOException, InterruptedException {
    startTable();
    onClicks(files, 10 * WideRounds.CLICKS, 1).liblinear(180);
    ResultTable.end();
  }

  static void spark(DataFiles files) throws IOException, InterruptedException {
    startTable();
    for (int rows : new int[] {WideRounds.CLICKS, 10 * WideRounds.CLICKS}) {
      WideSeconds race = onClicks(files, rows, 1);
      race.peer("Spark MLlib, %s iterations", List.of("10", "40", "160"), race.peers::spark, 60);
    }
    ResultTable.end();
  }

  static void classes(DataFiles files) throws IOException, InterruptedException {
    startTable();
    String set = WideRounds.SHRINK == 1 ? "news20.bz2" : "dna.scale";
    WideSeconds race = new WideSeconds(files, set, files.set(set), 4, 1);
    race.peer(
        "scikit-learn, %s iterations of L-BFGS",
        List.of("100", "300", "900"), race.peers::scikitLearn, 150);
    ResultTable.end();
  }

  private static WideSeconds onClicks(DataFiles files, int rows, int runs)
      throws IOException, InterruptedException {
    String name = "clicks, " + ResultTable.count(rows) + " rows";
    return new WideSeconds(files, name, new WideFiles(files).clicks(rows), 2, runs);
  }

  private static void startTable() {
    ResultTable.start(
        "data", "program", "seconds", "objective above DCatalyst's", "times DCatalyst's");
  }

  /** Only the faster solver matters, so where runs are long the second gets the first's time. */
  private void liblinear(double limit) throws IOException, InterruptedException {
    double dual =
        peer(
            "`liblinear-train -s 7 -e %s`", Peers.tolerances(7), e -> peers.liblinear(7, e), limit);
    peer(
        "`liblinear-train -s 0 -e %s`",
        Peers.tolerances(0), e -> peers.liblinear(0, e), runs == 1 ? dual : limit);
  }

  /**
   * Prints the first setting that is accurate enough, and returns its seconds. A run is stopped at
   * the limit, and none is begun once the runs so far have taken twice that.
   */
  private double peer(String program, List<String> settings, Command command, double limit)
      throws IOException, InterruptedException {
    double spent = 0;
    for (int k = 0; ; k++) {
      String label = program.replace("%s", settings.get(k));
      List<String> words = command.words(settings.get(k));
      OptionalDouble seconds = commands.timeWithin(limit, words, Peers.ENVIRONMENT, 0);
      if (seconds.isEmpty()) {
        row(label, "over ", limit, "stopped");
        return limit;
      }
      double took = seconds.getAsDouble();
      double excess = peers.objective(peers.model()) / ourObjective - 1;
      String shown = (excess < 0 ? "−" : "") + ResultTable.error(excess);
      if (excess <= ACCURACY) {
        double median =
            runs == 1
                ? took
                : Commands.median(runs, () -> commands.time(words, Peers.ENVIRONMENT, 0));
        row(label, "", median, shown);
        return median;
      }
      spent += took;
      if (k + 1 == settings.size() || spent > 2 * limit) {
        row(label, "over ", took, shown);
        return limit;
      }
    }
  }

  private void row(String program, String bound, double seconds, String excess) {
    ResultTable.row(
        name,
        program,
        bound + ResultTable.number(seconds),
        excess,
        bound + ResultTable.number(seconds / ourSeconds));
  }
}
