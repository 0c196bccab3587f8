package io.dcatalyst.launcher.cli;

import io.dcatalyst.common.InputException;
import io.dcatalyst.engine.catalog.Algorithms;
import io.dcatalyst.engine.solver.Algorithm;
import io.dcatalyst.engine.solver.ProblemTraits;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dcatalyst algorithms}. */
@Command(
    name = "algorithms",
    description = "List the methods that --algorithm takes, and the problems that each handles.",
    mixinStandardHelpOptions = true,
    footerHeading = "%nExamples:%n",
    footer = {"  dcatalyst algorithms", "  dcatalyst algorithms dcatalyst-sonata-f"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class AlgorithmsCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(arity = "0..1", paramLabel = "NAME", description = "Show one, with its --set names.")
  private @Nullable String name;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    List<Algorithm> shown = name == null ? Algorithms.all() : List.of(named(name));
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("name", "l1", "l2=0", "classes", "method"));
    for (Algorithm algorithm : shown) {
      rows.add(
          List.of(
              algorithm.name(),
              handles(algorithm, new ProblemTraits(false, true, true)),
              handles(algorithm, new ProblemTraits(true, false, true)),
              handles(algorithm, new ProblemTraits(true, true, false)),
              algorithm.summary()));
    }
    Columns.print(rows, out);
    out.println();
    out.println("l1: also other non-smooth penalties, and bounds. l2=0: also --intercept.");
    out.println("classes: more than two.");
    out.println(
        name == null
            ? "'dcatalyst algorithms NAME' lists what --set can change."
            : "--set takes: " + String.join(", ", Algorithms.parameters(shown.get(0))));
    return ExitCode.OK;
  }

  private static Algorithm named(String name) {
    return Algorithms.named(name)
        .orElseThrow(
            () -> new InputException(name + " is unknown; 'dcatalyst algorithms' lists them all"));
  }

  private static String handles(Algorithm algorithm, ProblemTraits traits) {
    return algorithm.objection(traits).isEmpty() ? "yes" : "no";
  }
}
