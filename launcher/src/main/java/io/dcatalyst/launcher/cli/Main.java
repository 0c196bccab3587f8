package io.dcatalyst.launcher.cli;

import static java.nio.charset.Charset.defaultCharset;

import com.google.common.util.concurrent.Uninterruptibles;
import io.dcatalyst.agent.service.QuietLogging;
import io.dcatalyst.agent.transport.grpc.Endpoints;
import io.dcatalyst.common.InputException;
import io.dcatalyst.launcher.output.Version;
import io.dcatalyst.launcher.run.ClusterException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line. */
@Command(
    name = "dcatalyst",
    description =
        "Train convex models across machines, with no central server, to a certified accuracy.",
    mixinStandardHelpOptions = true,
    synopsisSubcommandLabel = "COMMAND",
    commandListHeading = "%nCommands:%n",
    footerHeading = "%nExamples:%n",
    footer = {
      "  dcatalyst demo",
      "  dcatalyst train a9a --agents 4 --topology ring --test a9a.t",
      "  dcatalyst predict dcatalyst-out/model.txt a9a.t --out predictions.txt",
      "  dcatalyst train --help"
    })
public final class Main {
  /** In the order of the help. Each name has its case in {@link #command}. */
  private static final List<String> COMMANDS =
      List.of(
          "demo",
          "train",
          "regress",
          "predict",
          "agent",
          "deploy",
          "certificates",
          "status",
          "fetch",
          "cancel",
          "algorithms",
          "compare",
          "experiment",
          "completion");

  /** What Java puts into an argument for bytes that the locale does not know. */
  private static final char UNDECODABLE = 0xFFFD;

  private Main() {}

  private static Object command(String name) {
    return switch (name) {
      case "demo" -> new DemoCommand();
      case "regress" -> new RegressCommand();
      case "train" -> new TrainCommand();
      case "predict" -> new PredictCommand();
      case "agent" -> new AgentCommand();
      case "deploy" -> new DeployCommand();
      case "certificates" -> new CertificatesCommand();
      case "status" -> new StatusCommand();
      case "fetch" -> new FetchCommand();
      case "cancel" -> new CancelCommand();
      case "algorithms" -> new AlgorithmsCommand();
      case "compare" -> new CompareCommand();
      case "experiment" -> new ExperimentCommand();
      case "completion" -> new CompletionCommand();
      default -> throw new IllegalArgumentException(name);
    };
  }

  public static void main(String[] args) {
    Endpoints.trimNetty();
    QuietLogging.install();
    // This starts the JDK's logging, which takes half as long as reading the commands.
    Thread aside = new Thread(Endpoints::shortenDnsCaches, "dns-caches");
    aside.start();
    CommandLine cli = commandLineFor(args);
    Uninterruptibles.joinUninterruptibly(aside, Duration.ofSeconds(30));
    System.exit(
        run(
            cli,
            new PrintWriter(System.out, true, defaultCharset()),
            new PrintWriter(System.err, true, defaultCharset()),
            args));
  }

  /** Runs a command in this JVM, and returns its exit code. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    return run(commandLineFor(args), out, err, args);
  }

  /** Reading a command's annotations takes time, so only the one in use is read. */
  private static CommandLine commandLineFor(String[] args) {
    boolean named = args.length > 0 && COMMANDS.contains(args[0]);
    return commandLine(named ? List.of(args[0]) : COMMANDS);
  }

  private static int run(CommandLine cli, PrintWriter out, PrintWriter err, String[] args) {
    cli.setOut(out).setErr(err);
    try {
      if (args.length == 0) {
        cli.usage(err);
        return ExitCode.BAD_INPUT;
      }
      for (String arg : args) {
        if (arg.indexOf(UNDECODABLE) >= 0) {
          err.println(
              "error: "
                  + arg
                  + " is not text in this locale's encoding, "
                  + System.getProperty("native.encoding")
                  + "; set LC_ALL to a locale that fits, such as C.UTF-8, or rename the file");
          return ExitCode.BAD_INPUT;
        }
      }
      return cli.execute(args);
    } catch (OutOfMemoryError e) {
      err.println(
          "error: out of memory with a heap of "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MB; raise it, as in JAVA_OPTS=-Xmx8g");
      return ExitCode.BAD_INPUT;
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** With all commands. */
  public static CommandLine commandLine() {
    return commandLine(COMMANDS);
  }

  private static CommandLine commandLine(List<String> names) {
    CommandLine cli = new CommandLine(new Main());
    CommandLine.IVersionProvider version = () -> new String[] {"dcatalyst " + Version.current()};
    cli.getCommandSpec().versionProvider(version);
    for (String name : names) {
      CommandLine command = new CommandLine(command(name));
      command.getCommandSpec().versionProvider(version);
      command
          .getSubcommands()
          .values()
          .forEach(sub -> sub.getCommandSpec().versionProvider(version));
      cli.addSubcommand(name, command);
    }
    return cli.setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(26)
        .setParameterExceptionHandler((problem, args) -> badUsage(problem))
        .setExecutionExceptionHandler(
            (thrown, command, parsed) -> failed(thrown, command.getErr()));
  }

  private static int badUsage(ParameterException problem) {
    CommandLine command = problem.getCommandLine();
    PrintWriter err = command.getErr();
    err.println("error: " + problem.getMessage());
    UnmatchedArgumentException.printSuggestions(problem, err);
    err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return ExitCode.BAD_INPUT;
  }

  private static int failed(Exception thrown, PrintWriter err) {
    if (thrown instanceof CancellationException) {
      err.println("interrupted");
      return ExitCode.INTERRUPTED;
    }
    if (thrown instanceof InputException || thrown instanceof ClusterException) {
      err.println("error: " + thrown.getMessage());
      return thrown instanceof InputException ? ExitCode.BAD_INPUT : ExitCode.CLUSTER_FAILED;
    }
    err.println("error: this is a defect in DCatalyst " + Version.current() + ":");
    thrown.printStackTrace(err);
    return ExitCode.DEFECT;
  }
}
