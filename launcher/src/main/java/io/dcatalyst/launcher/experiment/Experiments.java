package io.dcatalyst.launcher.experiment;

import com.google.common.base.Suppliers;
import io.dcatalyst.common.InputException;
import io.dcatalyst.launcher.report.Page;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;

/**
 * Reruns the paper's experiments.
 *
 * @param mnist a folder with MNIST's training set, or a LIBSVM file of it
 * @param resume takes over the measurements already in {@code out}
 */
public record Experiments(Path mnist, Path out, boolean quick, boolean resume, long seed) {
  private static final List<Experiment> ALL =
      List.of(
          new ElasticNet(),
          new Similarity(),
          new L1Logistic(),
          new FiniteSum(),
          new Ridge(),
          new L2Logistic(),
          new Huber());

  /** Runs the experiment of this name, or {@code all}, and prints the verdict on each claim. */
  public void run(String name, PrintWriter stdout, PrintWriter stderr, boolean terminal) {
    List<Experiment> chosen =
        ALL.stream().filter(known -> name.equals("all") || name.equals(known.name())).toList();
    if (chosen.isEmpty()) {
      List<String> names = ALL.stream().map(Experiment::name).toList();
      throw new InputException(
          "there is no experiment '"
              + name
              + "'; choose all or one of "
              + String.join(", ", names));
    }
    Supplier<Mnist> data =
        Suppliers.memoize(
            () -> MnistFiles.read(mnist, ExperimentContext.rows(ExperimentContext.ROWS, quick)));
    for (Experiment experiment : chosen) {
      Path file = out.resolve(experiment.name() + ".html");
      List<String> claims;
      try (StatusLine status = new StatusLine(stderr, terminal, experiment.name())) {
        claims = run(experiment, data, status, file);
      }
      stdout.println(experiment.name() + ": " + file);
      if (!quick) {
        claims.forEach(claim -> stdout.println("  " + claim));
      }
      stdout.flush();
    }
  }

  private List<String> run(
      Experiment experiment, Supplier<Mnist> data, StatusLine status, Path file) {
    ExperimentCsv csv = new ExperimentCsv(out, experiment.name(), resume);
    ExperimentContext context = new ExperimentContext(data, quick, seed, csv, status);
    Page page =
        new Page("DCatalyst experiment: " + experiment.name())
            .paragraph(experiment.description())
            .paragraph(
                "MNIST with pixels over 255, even digits against odd, in contiguous shards on "
                    + context.agents()
                    + " agents; the graph is "
                    + context.graph()
                    + " with Metropolis weights.");
    if (quick) {
      page.paragraph(
          "This is a quick run on a fiftieth of the rows: it neither confirms nor refutes a claim.");
    }
    ExperimentPage report = new ExperimentPage(page);
    experiment.run(context, report);
    csv.tidy();
    List<String> claims = report.conclude();
    page.write(file);
    return claims;
  }
}
