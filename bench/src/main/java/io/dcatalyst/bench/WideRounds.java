package io.dcatalyst.bench;

import com.google.common.base.Splitter;
import io.dcatalyst.bench.Commands.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Rounds, bytes and heap on wide data. */
final class WideRounds {
  /**
   * For a trial of the benchmark itself: divides the click logs' rows, and cuts other runs short.
   */
  static final int SHRINK = Integer.parseInt(System.getenv().getOrDefault("BENCH_SHRINK", "1"));

  static final int CLICKS = 200_000 / SHRINK;

  private final Commands commands;

  private WideRounds(DataFiles files) {
    commands = new Commands(files);
  }

  static void onRing(DataFiles files) throws IOException {
    WideFiles wide = new WideFiles(files);
    WideRounds ring = new WideRounds(files);
    ResultTable.start("problem", "ring of 8: rounds (MB sent)", "sorted by label");
    ring.row("news20, tf-idf", wide.tfidf(), "");
    ring.row("news20, tf-idf, `--cv 5`", wide.tfidf(), "--cv 5");
    ring.row("news20, counts", files.news20(), "");
    ring.row("news20, counts, `--l1 1e-4`", files.news20(), "--l1 1e-4");
    ring.row("clicks, " + ResultTable.count(CLICKS) + " rows", wide.clicks(CLICKS), "");
    ring.row("dense lasso, 60 × 3,000", wide.fewRows(), "--loss squared --l1 1e-3 --intercept");
    ResultTable.end();
  }

  private void row(String problem, Path data, String options) throws IOException {
    List<String> cells = new ArrayList<>(List.of(problem));
    for (String partition : List.of("shuffled", "by-label")) {
      String budget = SHRINK == 1 ? "" : " --set outer_iterations=1";
      String all = options + " --agents 8 --topology ring --partition " + partition + budget;
      Run run = commands.inMemory(data, Splitter.on(' ').omitEmptyStrings().splitToList(all));
      cells.add(run.roundsText() + " (" + ResultTable.number(run.megabytes()) + ")");
    }
    ResultTable.row(cells.toArray(String[]::new));
  }

  /** Every command must succeed within its heap, on four agent JVMs. */
  static void heap(DataFiles files) throws IOException, InterruptedException {
    WideFiles wide = new WideFiles(files);
    WideRounds capped = new WideRounds(files);
    ResultTable.start("command", "each agent's heap", "rounds", "MB sent", "seconds");
    capped.train("heart_scale", files.set("heart_scale"), "256m");
    capped.train("the same in 2^24 ids", wide.spreadHeart(1 << 24), "256m");
    Path widest = wide.spreadHeart(50_000_000);
    capped.train("the same in 50 million ids", widest, "256m");
    String model = files.out().resolve("model.txt").toString();
    List<String> predict = List.of("./dcatalyst", "predict", model, widest.toString());
    double seconds = capped.commands.time(predict, Map.of("JAVA_OPTS", "-Xmx256m"), 0);
    ResultTable.row("`predict` with that model", "", "", "", ResultTable.number(seconds));
    capped.train("`--init` from that model", widest, "256m", "--init", model);
    int rows = 10 * CLICKS;
    capped.train("clicks, " + ResultTable.count(rows) + " rows", wide.clicks(rows), "1g");
    ResultTable.end();
    System.out.println("The launcher's heap is 256 MB throughout.\n");
  }

  private void train(String name, Path data, String heap, String... more)
      throws IOException, InterruptedException {
    List<String> options = new ArrayList<>(List.of("--agents", "4", "--agent-heap", heap));
    options.addAll(List.of(more));
    Run run = commands.onProcesses(data, options, Map.of("JAVA_OPTS", "-Xmx256m"));
    ResultTable.row(
        name,
        heap,
        run.roundsText(),
        ResultTable.number(run.megabytes()),
        ResultTable.number(run.seconds()));
  }
}
