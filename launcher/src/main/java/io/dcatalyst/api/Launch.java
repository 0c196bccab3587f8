package io.dcatalyst.api;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.launcher.cli.TrainOptions;
import io.dcatalyst.launcher.output.RunFiles;
import io.dcatalyst.launcher.run.TrainRequest;
import io.dcatalyst.launcher.run.TrainResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;

/**
 * A trainer's options, read by the command line's own parser so that the two cannot differ, and the
 * folder that the run works in.
 *
 * @param temporary whether the folder is ours to remove
 */
record Launch(TrainRequest request, List<String> command, boolean temporary)
    implements AutoCloseable {
  @CommandLine.Command
  private static final class Parsed {
    @CommandLine.Mixin private TrainOptions options = new TrainOptions();
  }

  static Launch of(List<String> given, Dataset data) {
    List<String> arguments = new ArrayList<>(given);
    if (!has(given, "--runtime") && !has(given, "--cluster")) {
      arguments.add("--runtime=threads");
    }
    boolean temporary = !has(given, "--out");
    if (temporary && given.contains("--resume")) {
      throw new InputException("--resume needs the --out folder of the earlier run");
    }
    TrainRequest request = parse(arguments).request(data.data());
    TrainingProgram.check(request.spec());
    List<String> command = new ArrayList<>(List.of("dcatalyst", "train"));
    command.addAll(data.argument());
    arguments.stream().filter(word -> !word.equals("--resume")).forEach(command::add);
    return new Launch(temporary ? inNewFolder(request) : request, command, temporary);
  }

  private static boolean has(List<String> arguments, String option) {
    return arguments.stream().anyMatch(argument -> argument.startsWith(option + "="));
  }

  private static TrainOptions parse(List<String> arguments) {
    Parsed parsed = new Parsed();
    try {
      new CommandLine(parsed)
          .setExpandAtFiles(false)
          .setOverwrittenOptionsAllowed(true)
          .parseArgs(arguments.toArray(String[]::new));
    } catch (CommandLine.ParameterException e) {
      throw new InputException(String.valueOf(e.getMessage()), e);
    }
    return parsed.options;
  }

  private static TrainRequest inNewFolder(TrainRequest request) {
    try {
      return new TrainRequest(
          request.data(),
          request.spec(),
          request.layout(),
          request.placement(),
          request.peerTimeout(),
          false,
          Files.createTempDirectory("dcatalyst-"),
          request.test());
    } catch (IOException e) {
      throw FileErrors.cannotWrite(Path.of(System.getProperty("java.io.tmpdir")), e);
    }
  }

  void deliver(TrainResult result) {
    if (!temporary) {
      RunFiles.write(request.out(), result, command);
    }
  }

  @Override
  public void close() {
    try {
      if (temporary) {
        MoreFiles.deleteRecursively(request.out(), RecursiveDeleteOption.ALLOW_INSECURE);
      }
    } catch (IOException e) {
      // A leftover temporary folder must not cost the caller a finished model.
      System.getLogger("io.dcatalyst")
          .log(System.Logger.Level.WARNING, "cannot remove " + request.out(), e);
    }
  }
}
