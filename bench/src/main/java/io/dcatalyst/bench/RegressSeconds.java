package io.dcatalyst.bench;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * {@code regress} beside R's {@code read.csv} and {@code glm}, each as a whole command. R runs
 * once, and ours is the median of three.
 */
final class RegressSeconds {
  private static final int ROWS = Integer.getInteger("rows", 1_000_000);

  /** With the intercept and a factor of ten levels, these make 50 terms. */
  private static final int NUMBERS = 40;

  private static final String R =
      """
      files <- commandArgs(TRUE)
      fit <- glm(y ~ ., binomial, read.csv(files[1]))
      write.csv(coef(summary(fit)), files[2])
      """;

  /** The default, and one JVM as R has one process. */
  private static final List<String> PLACEMENTS =
      List.of("--agents 4", "--agents 1 --runtime threads");

  private RegressSeconds() {}

  static void run(DataFiles files) throws IOException, InterruptedException {
    Commands commands = new Commands(files);
    Files.createDirectories(files.work());
    Path data = write(files.work().resolve("study.csv"));
    Path script = Files.writeString(files.work().resolve("study.R"), R);
    Path answer = files.work().resolve("study-R.csv");
    List<String> peer = List.of("Rscript", script.toString(), data.toString(), answer.toString());
    double peerSeconds = commands.time(peer, Map.of(), 0);
    ResultTable.start(
        "rows", "agents", "R, s", "regress, s", "ratio", "largest difference, in standard errors");
    for (String placement : PLACEMENTS) {
      String words = "./dcatalyst regress --family binomial --formula y~. " + placement;
      List<String> ours = new ArrayList<>(List.of(words.split(" ")));
      ours.addAll(List.of(data.toString(), "--out", files.out().toString()));
      double seconds = Commands.median(3, () -> commands.time(ours, Map.of(), 0));
      ResultTable.row(
          ResultTable.count(ROWS),
          "`" + placement + "`",
          ResultTable.number(peerSeconds),
          ResultTable.number(seconds),
          ResultTable.number(seconds / peerSeconds),
          ResultTable.error(difference(answer, files.out().resolve("coefficients.csv"))));
    }
    ResultTable.end();
  }

  private static Path write(Path file) throws IOException {
    Random random = new Random(1);
    double[] truth = random.doubles(NUMBERS, -0.3, 0.3).toArray();
    try (Writer out = Files.newBufferedWriter(file)) {
      for (int k = 0; k < NUMBERS; k++) {
        out.write("x" + k + ",");
      }
      out.write("region,y\n");
      for (int row = 0; row < ROWS; row++) {
        int region = random.nextInt(10);
        double score = 0.1 * region - 1;
        for (int k = 0; k < NUMBERS; k++) {
          double value = Math.rint(random.nextGaussian() * 1000) / 1000;
          score += truth[k] * value;
          out.write(value + ",");
        }
        out.write(
            "r" + region + (random.nextDouble() * (1 + Math.exp(-score)) < 1 ? ",1\n" : ",0\n"));
      }
    }
    return file;
  }

  /** Both files start with the term, the estimate and the standard error. */
  private static double difference(Path theirs, Path ours) throws IOException {
    List<String> expected = Files.readAllLines(theirs);
    List<String> found = Files.readAllLines(ours);
    double largest = 0;
    for (int line = 1; line < expected.size(); line++) {
      String[] cells = expected.get(line).split(",", -1);
      double estimate = Double.parseDouble(found.get(line).split(",", -1)[1]);
      largest =
          Math.max(
              largest,
              Math.abs(estimate - Double.parseDouble(cells[1])) / Double.parseDouble(cells[2]));
    }
    return largest;
  }
}
