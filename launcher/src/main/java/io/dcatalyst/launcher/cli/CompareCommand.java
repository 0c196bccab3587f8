package io.dcatalyst.launcher.cli;

import static java.util.Objects.requireNonNull;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.InputFiles;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.launcher.experiment.Comparison;
import io.dcatalyst.launcher.output.ProgressDisplay;
import io.dcatalyst.launcher.output.RunFiles;
import io.dcatalyst.launcher.request.TrainOptions;
import io.dcatalyst.launcher.run.LaunchOptions;
import io.dcatalyst.launcher.run.TrainRequest;
import io.dcatalyst.launcher.run.TrainResult;
import io.dcatalyst.launcher.run.Training;
import io.dcatalyst.launcher.run.TrainingData;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dcatalyst compare}. */
@Command(
    name = "compare",
    description =
        "Train with several methods in turn, and write a table and plots of what each needed. Each"
            + " method gets the part of --set that it takes, and a folder of its own in --out.",
    customSynopsis = "dcatalyst compare DATA... --algorithms A,B,... [train's options]",
    mixinStandardHelpOptions = true,
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  dcatalyst compare a9a --algorithms auto,dcatalyst-sonata-f,mudag --runtime threads",
      "%nA method that does not converge is a result like any other: the exit code stays 0."
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class CompareCommand implements Callable<Integer> {
  @Parameters(
      arity = "1..*",
      paramLabel = "DATA",
      description = "A LIBSVM file or a table. Several get an agent each.")
  private List<String> data;

  @Option(
      names = "--algorithms",
      required = true,
      split = ",",
      order = 1,
      paramLabel = "NAME",
      description = "The methods; 'dcatalyst algorithms' lists them.")
  private List<String> algorithms;

  private Flags flags;

  @Spec
  void declare(CommandSpec command) {
    flags = new Flags(command, TrainOptions.ALL);
  }

  @Override
  public Integer call() {
    CommandLine cli = flags.commandLine();
    List<String> names = algorithms.stream().map(String::strip).filter(n -> !n.isEmpty()).toList();
    if (names.isEmpty() || cli.getParseResult().hasMatchedOption("--algorithm")) {
      throw new InputException("name the methods in --algorithms, with commas between them");
    }
    data.stream().filter("-"::equals).map(Path::of).forEach(InputFiles::keep);
    TrainRequest shared = flags.request(data);
    TrainingData rows = requireNonNull(shared.data());
    String dataName = String.join(", ", rows.names());
    if (!rows.repeatable()) {
      throw new InputException(dataName + " can be read only once, and each method has to read it");
    }

    Map<String, TrainingSpec> specs = Comparison.specs(shared.spec(), names);

    Comparison comparison = new Comparison();
    specs.forEach(
        (name, spec) -> {
          cli.getErr().println(name + ":");
          comparison.add(name, train(shared.withSpec(spec), shared.out().resolve(name)));
        });
    Path page = comparison.write(shared.out(), dataName);
    PrintWriter out = cli.getOut();
    Columns.print(comparison.table(), out);
    out.println("\nplots: " + page);
    return ExitCode.OK;
  }

  private TrainResult train(TrainRequest shared, Path out) {
    TrainRequest request =
        shared
            .with(LaunchOptions.OUT, out)
            .with(LaunchOptions.RESUME, shared.resume() && Files.isDirectory(out));
    CommandLine cli = flags.commandLine();
    double tolerance = request.spec().get(Options.TOL);
    try (Interruption unused = new Interruption();
        ProgressDisplay display =
            new ProgressDisplay(cli.getErr(), ProgressDisplay.onTerminal(), tolerance)) {
      TrainResult result = new Training(request, display).run();
      result.notes().forEach(display::note);
      List<String> command = new ArrayList<>(List.of("dcatalyst"));
      command.addAll(cli.getParseResult().originalArgs());
      RunFiles.write(out, result, command);
      return result;
    }
  }
}
