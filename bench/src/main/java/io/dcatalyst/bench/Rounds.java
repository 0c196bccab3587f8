package io.dcatalyst.bench;

import io.dcatalyst.bench.Commands.Run;
import io.dcatalyst.bench.DataFiles.Optimum;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.L1Box;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.engine.plugin.Plugins;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Rounds and bytes to a certified 1e-6, beside the paper's tuning and centralized L-BFGS. */
final class Rounds {
  private static final List<String> RING = List.of("--agents", "8", "--topology", "ring");
  private static final int RING_DIAMETER = 4;
  private static final List<List<String>> LAYOUTS =
      List.of(
          RING,
          List.of("--agents", "30", "--topology", "erdos-renyi:0.5"),
          join(RING, List.of("--partition", "by-label")));
  private static final List<String> PAPER =
      join(RING, List.of("--algorithm", "dcatalyst-sonata-l", "--max-rounds", "20000"));

  private Rounds() {}

  static void narrow(DataFiles files) throws IOException {
    Commands commands = new Commands(files);
    List<Long> all = new ArrayList<>();
    ResultTable.start(
        "data",
        "problem",
        "ring of 8",
        "random graph of 30",
        "ring, by label",
        "paper's tuning",
        "L-BFGS");
    for (Optimum row : files.optima()) {
      if (row.file().startsWith("mnist")) {
        continue;
      }
      Path data = files.set(row.file());
      Shard shard = Shards.read(data);
      if (shard.highestIndex() > 300) {
        continue;
      }
      List<String> cells = new ArrayList<>(List.of(row.file(), describe(row)));
      for (List<String> layout : LAYOUTS) {
        Run run = commands.inMemory(data, join(options(row), layout));
        double error = 1 - row.objective() / run.result().get("objective").asDouble();
        if (!run.certified() || Math.abs(error) > 1e-6) {
          throw new IllegalStateException(row + " ended with an error of " + error);
        }
        all.add(run.rounds());
        cells.add(withBytes(run));
      }
      cells.add(withBytes(commands.inMemory(data, join(options(row), PAPER))));
      cells.add(lbfgs(shard, row));
      ResultTable.row(cells.toArray(String[]::new));
    }
    ResultTable.end();
    all.sort(null);
    System.out.printf(
        "Of the %d runs of `auto`, the median takes %d rounds and the worst %d.%n%n",
        all.size(), all.get(all.size() / 2), all.get(all.size() - 1));
  }

  /** Each evaluation is a global sum, which takes at least the graph's diameter in rounds. */
  private static String lbfgs(Shard shard, Optimum row) {
    if (!row.l1().equals("0")) {
      return "";
    }
    DataTerm data =
        Shards.meanLoss(
            shard,
            Plugins.loss(TrainingSpec.DEFAULTS.with(Options.LOSS, row.loss())),
            row.intercept());
    Problem problem = new Problem(data, Double.parseDouble(row.l2()), L1Box.lasso(0, 0));
    int evaluations = Lbfgs.evaluations(problem, row.objective());
    return (evaluations >= Lbfgs.MOST_EVALUATIONS ? "over " : "")
        + ResultTable.count(RING_DIAMETER * evaluations);
  }

  private static String withBytes(Run run) {
    return run.roundsText() + " (" + ResultTable.number(run.megabytes()) + ")";
  }

  private static String describe(Optimum row) {
    String penalty = row.l1().equals("0") ? "l2" : row.l2().equals("0") ? "l1" : "l1 + l2";
    return row.loss() + ", " + penalty + (row.intercept() ? ", intercept" : "");
  }

  private static List<String> options(Optimum row) {
    return join(
        List.of("--loss", row.loss(), "--l2", row.l2(), "--l1", row.l1()),
        row.intercept() ? List.of("--intercept") : List.of());
  }

  private static List<String> join(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
