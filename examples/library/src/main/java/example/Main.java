package example;

import io.dcatalyst.api.Dataset;
import io.dcatalyst.api.LinearModel;
import io.dcatalyst.api.Trainer;
import io.dcatalyst.api.TrainingResult;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;

/** Trains from arrays with the default solver and with each plug-in, and checks what comes out. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    double[][] rows = new double[200][12];
    double[] targets = new double[rows.length];
    Random random = new Random(1);
    for (int row = 0; row < rows.length; row++) {
      targets[row] = random.nextGaussian();
      for (int column = 0; column < rows[row].length; column++) {
        // Each column is half the size of the one before, which makes the problem ill-conditioned.
        rows[row][column] = random.nextGaussian() / (1 << column);
        targets[row] += 3 * rows[row][column];
      }
    }
    Dataset data = Dataset.dense(rows, targets);
    Trainer ridge = Trainer.create().loss("squared").l2(2e-4).option("--topology", "ring");

    TrainingResult auto = show("auto", ridge.train(data));
    TrainingResult alone = show("tracking", ridge.algorithm("tracking").train(data));
    TrainingResult accelerated =
        show("dcatalyst-tracking", ridge.algorithm("dcatalyst-tracking").train(data));
    check(Math.abs(accelerated.objective() / auto.objective() - 1) < 2e-6, "the same optimum");
    check(2 * accelerated.rounds() < alone.rounds(), "acceleration to halve the rounds");

    Trainer allThree =
        Trainer.create()
            .loss("log-cosh")
            .option("--penalty", "unit-ball")
            .algorithm("dcatalyst-tracking")
            .agents(2)
            .processes();
    TrainingResult inBall = show("all three, a JVM each", allThree.train(data));
    double squares = Arrays.stream(inBall.model().weights(0)).map(w -> w * w).sum();
    check(Math.abs(squares - 1) < 1e-9, "weights on the ball's surface");

    Path file = Path.of(args.length > 0 ? args[0] : "target", "model.txt");
    auto.model().save(file);
    LinearModel loaded = LinearModel.load(file);
    check(Arrays.equals(loaded.scores(rows[0]), auto.model().scores(rows[0])), "the same scores");
    System.out.printf("row 0: predicted %.2f, true %.2f%n", loaded.predict(rows[0]), targets[0]);
  }

  private static TrainingResult show(String title, TrainingResult result) {
    System.out.printf("%-22s %6d rounds  %.8f%n", title, result.rounds(), result.objective());
    check(result.converged() && result.gap().isPresent(), "a certificate for " + title);
    return result;
  }

  private static void check(boolean holds, String what) {
    if (!holds) {
      throw new IllegalStateException("expected " + what);
    }
  }
}
