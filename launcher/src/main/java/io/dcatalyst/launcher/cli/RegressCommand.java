package io.dcatalyst.launcher.cli;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.launcher.request.TrainOptions;
import io.dcatalyst.launcher.run.LaunchOptions;
import io.dcatalyst.launcher.run.TrainRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dcatalyst regress}: a run of {@code train} whose job has a formula. */
@Command(
    name = "regress",
    description = {
      "Fit a regression with standard errors, on rows that stay with their sites.",
      "It answers as R's glm, glm.nb or coxph would on the pooled rows."
    },
    customSynopsis = "dcatalyst regress [DATA...] --formula FORMULA [options]",
    mixinStandardHelpOptions = true,
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  dcatalyst regress a.csv b.csv --family binomial --formula 'died ~ age + .site'",
      "  dcatalyst regress claims.csv --family poisson \\",
      "      --formula 'n ~ region + offset(log(years))'",
      "  dcatalyst regress --cluster cluster.yaml --family cox \\",
      "      --formula 'Surv(time, status) ~ age + sex'",
      "%nExit codes: 0 certified, 2 bad input, 3 separation or not certified,",
      "4 the cluster failed."
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class RegressCommand implements Callable<Integer> {
  @Parameters(
      arity = "0..*",
      paramLabel = "DATA",
      description =
          "A table: CSV, TSV, Parquet, xlsx or jdbc:postgresql://HOST/NAME. Several are a site each.")
  private List<String> data = new ArrayList<>();

  private Flags flags;

  @Spec
  void declare(CommandSpec command) {
    flags = new Flags(command, TrainOptions.OF_REGRESS);
  }

  @Override
  public Integer call() {
    TrainRequest request = flags.request(data);
    if (!request.spec().has(Options.FORMULA) && !request.options().get(LaunchOptions.ATTACH)) {
      throw new InputException("regress needs a model, such as --formula \"y ~ age + sex\"");
    }
    return TrainCommand.train(request, flags.commandLine());
  }
}
