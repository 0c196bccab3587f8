package io.dcatalyst.launcher.cli;

import io.dcatalyst.launcher.experiment.Experiments;
import io.dcatalyst.launcher.output.ProgressDisplay;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dcatalyst experiment}. */
@Command(
    name = "experiment",
    description =
        "Rerun the DCatalyst paper's experiments on MNIST. Each writes CSV files and a page of"
            + " plots, and checks the paper's claims.",
    mixinStandardHelpOptions = true,
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  dcatalyst experiment all --mnist data/mnist --out paper",
      "  dcatalyst experiment elastic-net --mnist mnist.scale.bz2 --quick"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class ExperimentCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "NAME",
      description =
          "all, elastic-net, similarity, l1-logistic, finite-sum, ridge, l2-logistic or huber.")
  private String name;

  @Option(
      names = "--mnist",
      required = true,
      paramLabel = "DIR",
      description =
          "A folder with MNIST's training set, as IDX files or as a LIBSVM file named mnist or"
              + " mnist.scale; or any LIBSVM file of it. They may be compressed.")
  private Path mnist;

  @Option(names = "--out", paramLabel = "DIR", description = "Default: dcatalyst-out.")
  private Path out = Path.of("dcatalyst-out");

  @Option(names = "--quick", description = "A small version: 6 agents and a fiftieth of the rows.")
  private boolean quick;

  @Option(
      names = "--resume",
      description = "Keep the curves that --out holds, measure the rest and draw the pages again.")
  private boolean resume;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "For the graph and the stochastic methods. Default: 0.")
  private long seed;

  @Override
  public Integer call() {
    CommandLine cli = spec.commandLine();
    new Experiments(mnist, out, quick, resume, seed)
        .run(name, cli.getOut(), cli.getErr(), ProgressDisplay.onTerminal());
    return ExitCode.OK;
  }
}
