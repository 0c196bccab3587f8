package io.dcatalyst.launcher.output;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.io.Json;
import io.dcatalyst.common.model.Model;
import io.dcatalyst.common.model.ModelFiles;
import io.dcatalyst.engine.host.Progress;
import io.dcatalyst.launcher.regression.RegressionTable;
import io.dcatalyst.launcher.report.Report;
import io.dcatalyst.launcher.report.RunReport;
import io.dcatalyst.launcher.run.AgentReport;
import io.dcatalyst.launcher.run.TrainResult;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The files of the output folder. None replaces an earlier one until all are on the disk. */
public final class RunFiles {
  private RunFiles() {}

  /** The command, as words, is the one that repeats the run. */
  public static void write(Path out, TrainResult result, List<String> command) {
    Model model = result.model();
    Map<Path, AtomicFiles.Content> files =
        ModelFiles.contents(
            out.resolve(ModelFiles.MODEL_FILE),
            model,
            ResultJson.objective(result),
            ResultJson.provenance(result));

    model
        .encoding()
        .ifPresent(
            encoding ->
                files.put(
                    out.resolve(Coefficients.FILE),
                    bytes -> Coefficients.write(bytes, model, encoding.features())));
    Optional<RegressionTable> regression = result.regression();
    regression.ifPresent(table -> files.putAll(RegressionFiles.contents(out, table)));
    files.put(out.resolve("trace.csv"), bytes -> writeTrace(bytes, result.trace()));
    files.put(out.resolve("result.json"), bytes -> Json.write(bytes, ResultJson.of(result)));
    AtomicFiles.writeAll(files);

    RegressionFiles.removeStale(out, files.keySet());
    Report.write(out.resolve("report.html"), report(result, command), regression);
  }

  private static RunReport report(TrainResult result, List<String> command) {
    return new RunReport(
        result.data().name(),
        result.algorithm(),
        command,
        result.outcome(),
        result.model(),
        result.job().topology(),
        result.agents().stream().mapToDouble(AgentReport::waitedSeconds).toArray(),
        result.seconds().total(),
        Optional.ofNullable(result.test()),
        result.notes());
  }

  private static void writeTrace(OutputStream out, List<Progress> trace) throws IOException {
    out.write(
        "iteration,rounds,bytes_sent,row_gradients,seconds,objective,gap\n".getBytes(US_ASCII));
    for (Progress row : trace) {
      String line =
          String.join(
              ",",
              Long.toString(row.iteration()),
              Long.toString(row.rounds()),
              Long.toString(row.bytesSent()),
              Long.toString(row.rowGradients()),
              cell(row.seconds()),
              cell(row.objective()),
              cell(row.gap()));
      out.write((line + "\n").getBytes(US_ASCII));
    }
  }

  private static String cell(double value) {
    return Double.isFinite(value) ? Double.toString(value) : "";
  }
}
