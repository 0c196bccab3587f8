package io.dcatalyst.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.dcatalyst.bench.Commands.Run;
import io.dcatalyst.common.io.AtomicFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** {@code train} on a CSV file beside pandas with scikit-learn, and what tables cost other runs. */
final class TableSeconds {
  /** About 1 GB. */
  private static final int ROWS = Integer.getInteger("rows", 5_400_000);

  private static final int NUMBERS = 20;
  private static final int[] LEVELS = {2, 3, 5, 8, 12};
  private static final double ACCURACY = 1e-6;
  private static final int STARTS = Integer.getInteger("starts", 11);

  /** Prints the objective, and the seconds that working it out took. */
  private static final String PYTHON =
      """
      import sys, time, numpy, pandas
      from sklearn.linear_model import LogisticRegression
      file, solver, tolerance = sys.argv[1:]
      texts = {name: "category" for name in pandas.read_csv(file, nrows=0) if name[0] != "x"}
      table = pandas.read_csv(file, dtype=texts)
      y = (table.pop("outcome") == "yes").to_numpy()
      x = pandas.get_dummies(table).to_numpy(float)
      model = LogisticRegression(
          fit_intercept=False, solver=solver, tol=float(tolerance), max_iter=1000).fit(x, y)
      end = time.time()
      w = model.coef_[0]
      loss = numpy.logaddexp(0, numpy.where(y, -1, 1) * (x @ w)).sum()
      print(float((loss + w @ w / 2) / len(y)), time.time() - end)
      """;

  private record Peer(String solver, String tolerance, double seconds, double error) {}

  private final DataFiles files;
  private final Commands commands;

  private TableSeconds(DataFiles files) {
    this.files = files;
    commands = new Commands(files);
  }

  static void run(DataFiles files) throws IOException, InterruptedException {
    Files.createDirectories(files.work());
    TableSeconds section = new TableSeconds(files);
    section.compareStarts();
    section.compareWithPandas();
  }

  /**
   * In turns, so that both see the same machine. The first of each makes its class-data archive.
   */
  private void compareStarts() throws IOException, InterruptedException {
    List<String> scripts = new ArrayList<>(List.of("./dcatalyst"));
    String baseline = System.getenv("DCATALYST_BASELINE");
    if (baseline != null) {
      scripts.add(baseline);
    }
    double[][] seconds = new double[scripts.size()][STARTS];
    for (int turn = -1; turn < STARTS; turn++) {
      for (int s = 0; s < scripts.size(); s++) {
        List<String> words =
            List.of(
                scripts.get(s),
                "train",
                files.set("heart_scale").toString(),
                "--out",
                files.out().toString());
        seconds[s][Math.max(0, turn)] = commands.time(words, Map.of(), 0);
      }
    }
    ResultTable.start("`train heart_scale` with", "seconds, median of " + STARTS);
    for (int s = 0; s < scripts.size(); s++) {
      Arrays.sort(seconds[s]);
      ResultTable.row(scripts.get(s), ResultTable.number(seconds[s][STARTS / 2]));
    }
    ResultTable.end();
  }

  private void compareWithPandas() throws IOException, InterruptedException {
    Path tenth = table(ROWS / 10);
    Path whole = table(ROWS);
    Run small = train(tenth);
    Run large = train(whole);
    Peer best =
        List.of(loosest(tenth, "newton-cholesky", small), loosest(tenth, "lbfgs", small)).stream()
            .min(
                Comparator.comparing((Peer peer) -> peer.error() > ACCURACY)
                    .thenComparing(Peer::seconds))
            .orElseThrow();
    ResultTable.start(
        "rows",
        "file, MB",
        "train, s",
        "certified gap",
        "pandas and scikit-learn, s",
        "its error",
        "its solver",
        "ratio");
    row(tenth, small, best);
    row(whole, large, peer(whole, best.solver(), best.tolerance(), large));
    ResultTable.end();
    System.out.println(
        "Ten times the rows took "
            + ResultTable.number(large.seconds() / small.seconds())
            + " times the time.\n");
  }

  private static void row(Path data, Run run, Peer peer) throws IOException {
    ResultTable.row(
        ResultTable.count(run.result().get("rows").asDouble()),
        ResultTable.count((double) Files.size(data) / 1e6),
        ResultTable.number(run.seconds()),
        ResultTable.error(run.result().get("gap").asDouble()),
        ResultTable.number(peer.seconds()),
        ResultTable.error(peer.error()),
        peer.solver() + ", tol " + peer.tolerance(),
        ResultTable.number(run.seconds() / peer.seconds()));
  }

  private Run train(Path data) throws IOException, InterruptedException {
    return commands.onProcesses(
        data, List.of("--target", "outcome"), Map.of("JAVA_OPTS", "-Xmx256m"));
  }

  /** It has no certificate, so it is given the loosest setting that happens to be enough. */
  private Peer loosest(Path data, String solver, Run ours)
      throws IOException, InterruptedException {
    // Before scikit-learn 1.4, the tolerance of lbfgs is for a sum over the rows.
    int exponent = solver.equals("lbfgs") ? 2 : -2;
    Peer peer;
    do {
      peer = peer(data, solver, "1e" + exponent--, ours);
    } while (peer.error() > ACCURACY && exponent >= -8);
    return peer;
  }

  private Peer peer(Path data, String solver, String tolerance, Run ours)
      throws IOException, InterruptedException {
    String python = System.getenv().getOrDefault("PYTHON", "/usr/bin/python3");
    double seconds =
        commands.time(
            List.of(python, "-c", PYTHON, data.toString(), solver, tolerance), Map.of(), 0);
    List<String> log = Files.readAllLines(commands.log());
    String[] printed = log.get(log.size() - 1).split(" ", -1);
    double optimumAtLeast =
        ours.result().get("objective").asDouble() * (1 - ours.result().get("gap").asDouble());
    return new Peer(
        solver,
        tolerance,
        seconds - Double.parseDouble(printed[1]),
        1 - optimumAtLeast / Double.parseDouble(printed[0]));
  }

  private Path table(int rows) {
    Path file = files.work().resolve("table-" + rows + ".csv");
    if (!Files.exists(file)) {
      AtomicFiles.write(file, out -> write(rows, out));
    }
    return file;
  }

  /** Noisy labels of a hidden linear model, on numbers with four decimals and on texts. */
  private static void write(int rows, OutputStream out) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    double[] truth = random.doubles(NUMBERS, -0.5, 0.5).toArray();
    StringBuilder line = new StringBuilder();
    for (int k = 0; k < NUMBERS + LEVELS.length; k++) {
      line.append(k < NUMBERS ? "x" : "group").append(k).append(',');
    }
    out.write(line.append("outcome\n").toString().getBytes(US_ASCII));
    for (int row = 0; row < rows; row++) {
      line.setLength(0);
      double score = 0;
      for (int k = 0; k < NUMBERS; k++) {
        int scaled = (int) (random.nextGaussian() * 10_000);
        score += truth[k] * scaled / 10_000;
        line.append(BigDecimal.valueOf(scaled, 4)).append(',');
      }
      for (int levels : LEVELS) {
        int level = random.nextInt(levels);
        score += truth[level];
        line.append("level").append(level).append(',');
      }
      line.append(random.nextDouble() * (1 + Math.exp(-score)) < 1 ? "yes\n" : "no\n");
      out.write(line.toString().getBytes(US_ASCII));
    }
  }
}
