package io.dcatalyst.launcher.cli;

import io.dcatalyst.launcher.request.TrainOptions;
import io.dcatalyst.launcher.run.DemoData;
import io.dcatalyst.launcher.run.DemoStudy;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code dcatalyst demo}. */
@Command(
    name = "demo",
    description = "Train on built-in data, on real agent JVMs. It takes train's options.",
    customSynopsis = "dcatalyst demo [options]",
    mixinStandardHelpOptions = true,
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  dcatalyst demo",
      "  dcatalyst demo --agents 6 --topology ring --l1 1e-3",
      "  dcatalyst demo --study",
      "  dcatalyst demo --study --family cox --formula 'Surv(days, readmitted) ~ treatment'"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class DemoCommand implements Callable<Integer> {
  @Option(names = "--study", description = "Run regress on a made-up study of three sites instead.")
  private boolean study;

  private Flags flags;

  @Spec
  void declare(CommandSpec command) {
    flags = new Flags(command, TrainOptions.WITH_REGRESSION);
  }

  @Override
  public Integer call() {
    if (study) {
      return TrainCommand.train(
          flags.request(DemoStudy.ask(flags.values()), DemoStudy.create()), flags.commandLine());
    }
    return TrainCommand.train(flags.request(DemoData.create()), flags.commandLine());
  }
}
