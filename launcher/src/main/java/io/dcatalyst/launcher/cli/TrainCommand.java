package io.dcatalyst.launcher.cli;

import io.dcatalyst.common.options.Options;
import io.dcatalyst.launcher.output.ProgressDisplay;
import io.dcatalyst.launcher.output.RunFiles;
import io.dcatalyst.launcher.output.Summary;
import io.dcatalyst.launcher.request.TrainOptions;
import io.dcatalyst.launcher.run.ClusterException;
import io.dcatalyst.launcher.run.TrainRequest;
import io.dcatalyst.launcher.run.TrainResult;
import io.dcatalyst.launcher.run.Training;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dcatalyst train}. */
@Command(
    name = "train",
    description = {
      "Train a model on a LIBSVM file or a table, spread over agents that talk only to their neighbours.",
      "It minimizes (1/N) sum of loss + (l2/2) |w|^2 + l1 |w|_1."
    },
    customSynopsis = "dcatalyst train [DATA...] [options]",
    mixinStandardHelpOptions = true,
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  dcatalyst train a9a --test a9a.t",
      "  dcatalyst train bank.csv --target y",
      "  dcatalyst train site-a.csv site-b.parquet site-c.xlsx --target outcome",
      "  dcatalyst train a9a --agents 8 --topology ring --l1 1e-4 --intercept",
      "  dcatalyst train prices.svm.gz --loss huber --out prices",
      "  dcatalyst train prices.svm.gz --loss huber --out prices --resume",
      "%nExit codes: 0 certified, 2 bad input, 3 not certified, 4 the cluster failed."
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class TrainCommand implements Callable<Integer> {
  @Parameters(
      arity = "0..*",
      paramLabel = "DATA",
      description =
          "A LIBSVM file or a table: CSV, TSV, Parquet, xlsx or jdbc:postgresql://HOST/NAME. Several get an agent each.")
  private List<String> data = new ArrayList<>();

  private Flags flags;

  @Spec
  void declare(CommandSpec command) {
    flags = new Flags(command, TrainOptions.ALL);
  }

  @Override
  public Integer call() {
    return train(flags.request(data), flags.commandLine());
  }

  static int train(TrainRequest request, CommandLine cli) {
    PrintWriter err = cli.getErr();
    ProgressDisplay display =
        new ProgressDisplay(err, ProgressDisplay.onTerminal(), request.spec().get(Options.TOL));
    Training training = new Training(request, display);
    try (Interruption unused = new Interruption()) {
      TrainResult result;
      try (display) {
        result = request.placement().attach(request, display).orElseGet(training::run);
      } catch (CancellationException e) {
        err.println(
            "interrupted"
                + (training.hasStarted() ? ". " + request.placement().afterInterrupt() : ""));
        err.flush();
        return ExitCode.INTERRUPTED;
      } catch (ClusterException e) {
        throw training.hasStarted()
            ? new ClusterException(e.getMessage() + ". Checkpoints are kept: add --resume to go on")
            : e;
      }
      // A finished run is worth the moment that its files take.
      Thread.interrupted();
      return deliver(result, request.out(), display, cli);
    }
  }

  /** Writes the files, prints the summary and gives the exit code. */
  static int deliver(TrainResult result, Path out, ProgressDisplay display, CommandLine cli) {
    result.notes().forEach(display::note);
    List<String> command = new ArrayList<>(List.of("dcatalyst"));
    command.addAll(cli.getParseResult().originalArgs());
    command.remove("--resume");
    RunFiles.write(out, result, command);
    Summary.lines(result, out).forEach(cli.getOut()::println);
    cli.getOut().flush();
    Summary.warning(result).ifPresent(warning -> cli.getErr().println("warning: " + warning));
    cli.getErr().flush();
    return result.converged() ? ExitCode.OK : ExitCode.NOT_CERTIFIED;
  }
}
