package io.dcatalyst.bench;

import static io.dcatalyst.bench.ResultTable.number;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.dcatalyst.bench.Commands.Run;
import io.dcatalyst.bench.SlowNetwork.Link;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sites that are 50 ms apart on links of 100 Mbit/s, beside what rounds, bytes and compute must
 * cost there, and beside copying the rows to one site.
 */
final class NetworkSeconds {
  private static final double ROUND_TRIP_MILLIS = 50;

  /** Long enough for round trips to drown all else. */
  private static final double LONG_ROUND_TRIP_MILLIS = 600;

  /** Those that the launcher times with the solve: the start, the links' hellos and the result. */
  private static final int ROUND_TRIPS_AROUND_SOLVE = 2;

  private static final int RUNS = WideRounds.SHRINK == 1 ? 3 : 1;
  private static final String FORMULA = "I(num > 0) ~ age + sex + factor(cp)";
  private static final String R =
      "rows <- do.call(rbind, lapply(commandArgs(TRUE), read.csv));"
          + ("print(summary(glm(" + FORMULA + ", binomial, rows)))");

  private final DataFiles files;
  private final Commands commands;
  private final SlowNetwork network;
  private double roundTrip;
  private double rate;

  /** The program that fits the pooled rows, and its seconds. */
  private record Pooled(String program, double seconds) {}

  private NetworkSeconds(DataFiles files, SlowNetwork network) {
    this.files = files;
    this.network = network;
    commands = new Commands(files);
  }

  static void run(DataFiles files) throws IOException, InterruptedException {
    // Makes the class-data archive.
    new Commands(files).onProcesses(files.set("heart_scale"), List.of(), Map.of());
    try (SlowNetwork network = new SlowNetwork(new Commands(files))) {
      network.build(5);
      network.setRoundTrip(ROUND_TRIP_MILLIS);
      NetworkSeconds bench = new NetworkSeconds(files, network);
      bench.heartStudy();
      bench.train("a9a", files.set("a9a"), 4, 0);
      if (WideRounds.SHRINK == 1) {
        bench.train("MNIST", files.mnist(false), 2, 0);
      }
      bench.train("clicks", new WideFiles(files).clicks(WideRounds.CLICKS), 2, 7);
      ResultTable.end();
    }
  }

  /** Its sites also serve to measure the links, and to count the round trips outside the rounds. */
  private void heartStudy() throws IOException, InterruptedException {
    List<Path> tables;
    try (Stream<Path> all = Files.list(files.shared().resolve("data/tables/heart"))) {
      tables = all.filter(file -> file.toString().endsWith(".csv")).sorted().toList();
    }
    List<String> job = List.of("regress", "--family", "binomial", "--formula", FORMULA);
    try (SiteAgents sites = new SiteAgents(network, commands, tables)) {
      sites.start();
      sites.run(Link.DIRECT, job);
      roundTrip = sites.probe("ping");
      rate = sites.probe("rate");
      ResultTable.start("round trip, ms", "Mbit/s", "round trips outside the rounds");
      ResultTable.row(
          number(1000 * roundTrip), number(8 * rate / 1e6), number(otherRoundTrips(sites, job)));
      ResultTable.end();

      ResultTable.start(
          "data",
          "sites",
          "rounds",
          "MB from the busiest",
          "compute",
          "floor",
          "solve",
          "solve over floor",
          "whole command",
          "copy",
          "then",
          "copy and fit");
      List<String> glm = new ArrayList<>(List.of("Rscript", "-e", R));
      tables.forEach(table -> glm.add(table.toString()));
      String cells = measure(sites, job);
      row("heart study", sites, cells, new Pooled("R's `glm`", commands.time(glm, Map.of(), 0)));
    }
  }

  /** From how much longer the job takes when the round trip grows. A round is half of one. */
  private double otherRoundTrips(SiteAgents sites, List<String> job)
      throws IOException, InterruptedException {
    double[] trips = new double[2];
    Run[] runs = new Run[2];
    for (int k = 0; k < 2; k++) {
      network.setRoundTrip(LONG_ROUND_TRIP_MILLIS / (2 - k));
      trips[k] = sites.probe("ping");
      runs[k] = sites.run(Link.SLOW, job);
    }
    network.setRoundTrip(ROUND_TRIP_MILLIS);
    double all = (runs[1].phase("total") - runs[0].phase("total")) / (trips[1] - trips[0]);
    return all - (double) runs[0].rounds() / 2;
  }

  private void train(String name, Path data, int count, int solver)
      throws IOException, InterruptedException {
    try (SiteAgents sites = new SiteAgents(network, commands, split(data, count))) {
      sites.start();
      sites.run(Link.DIRECT, List.of("train"));
      String cells = measure(sites, List.of("train"));
      row(name, sites, cells, liblinear(data, solver));
    }
  }

  private List<Path> split(Path data, int count) throws IOException {
    List<String> rows = Files.readAllLines(data, US_ASCII);
    List<Path> parts = new ArrayList<>();
    for (int site = 0; site < count; site++) {
      List<String> own = rows.subList(site * rows.size() / count, (site + 1) * rows.size() / count);
      parts.add(Files.write(files.work().resolve("site-" + site + ".svm"), own, US_ASCII));
    }
    return parts;
  }

  /** The cells from the sites to the whole command. Compute is the solve on the direct links. */
  private String measure(SiteAgents sites, List<String> job)
      throws IOException, InterruptedException {
    long[] before = sites.bytesSent(Link.DIRECT);
    double compute = median(sites, Link.DIRECT, job).phase("solve");
    long[] after = sites.bytesSent(Link.DIRECT);
    double bytes =
        IntStream.range(0, after.length)
            .mapToDouble(k -> (double) (after[k] - before[k]) / RUNS)
            .max()
            .orElseThrow();
    Run run = median(sites, Link.SLOW, job);
    double floor = (double) run.rounds() * roundTrip / 2 + bytes / rate + compute;
    double solve = run.phase("solve") - ROUND_TRIPS_AROUND_SOLVE * roundTrip;
    return String.join(
        " | ",
        String.valueOf(after.length),
        run.roundsText(),
        number(bytes / 1e6),
        number(compute),
        number(floor),
        number(solve),
        number(solve / floor),
        number(run.seconds()));
  }

  private static Run median(SiteAgents sites, Link link, List<String> job)
      throws IOException, InterruptedException {
    List<Run> runs = new ArrayList<>();
    for (int run = 0; run < RUNS; run++) {
      runs.add(sites.run(link, job));
    }
    runs.sort(Comparator.comparingDouble(run -> run.phase("solve")));
    return runs.get(RUNS / 2);
  }

  private static void row(String name, SiteAgents sites, String cells, Pooled pooled)
      throws IOException, InterruptedException {
    double copy = sites.copy();
    ResultTable.row(name, cells, number(copy), pooled.program(), number(copy + pooled.seconds()));
  }

  /** With the loosest tolerance that brings it within 1e-6 of the last run's objective. */
  private Pooled liblinear(Path data, int solver) throws IOException, InterruptedException {
    Peers peers = new Peers(data, files.work().resolve("peer.model"));
    double ours = commands.result().get("objective").asDouble();
    for (String tolerance : Peers.tolerances(solver)) {
      double seconds = commands.time(peers.liblinear(solver, tolerance), Map.of(), 0);
      if (peers.objective(peers.model()) / ours - 1 <= 1e-6) {
        return new Pooled("`liblinear-train -s " + solver + " -e " + tolerance + "`", seconds);
      }
    }
    throw new IllegalStateException("LIBLINEAR does not reach 1e-6 on " + data);
  }
}
