package io.dcatalyst.api;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.options.OptionValues;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.launcher.output.RunFiles;
import io.dcatalyst.launcher.request.TrainOptions;
import io.dcatalyst.launcher.run.LaunchOptions;
import io.dcatalyst.launcher.run.TrainRequest;
import io.dcatalyst.launcher.run.TrainResult;
import io.dcatalyst.launcher.run.TrainingData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The request that a trainer makes, and the folder that the run works in.
 *
 * @param temporary whether the folder is ours to remove
 */
record Launch(TrainRequest request, List<String> command, boolean temporary)
    implements AutoCloseable {
  static Launch of(List<Argument> given, Dataset data) {
    List<Argument> arguments = new ArrayList<>(given);
    OptionValues options = Argument.values(arguments);
    if (!options.has(LaunchOptions.RUNTIME) && !options.has(LaunchOptions.CLUSTER)) {
      Argument threads = Argument.of(LaunchOptions.RUNTIME, "threads");
      arguments.add(threads);
      options = threads.setter().apply(options);
    }
    boolean temporary = !options.has(LaunchOptions.OUT);
    if (temporary && options.get(LaunchOptions.RESUME)) {
      throw new InputException("--resume needs the --out folder of the earlier run");
    }
    Optional<TrainingData> rows = data.data(options);
    TrainRequest request =
        TrainOptions.request(
            options, rows.orElse(null), note -> System.err.println("note: " + note));
    TrainingProgram.check(request.spec());
    List<String> command =
        new ArrayList<>(List.of("dcatalyst", TrainOptions.command(request.spec())));
    rows.map(TrainingData::names).ifPresent(command::addAll);
    arguments.stream().map(Argument::word).filter(w -> !w.equals("--resume")).forEach(command::add);
    return new Launch(temporary ? inNewFolder(request) : request, command, temporary);
  }

  private static TrainRequest inNewFolder(TrainRequest request) {
    try {
      return request.with(LaunchOptions.OUT, Files.createTempDirectory("dcatalyst-"));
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
