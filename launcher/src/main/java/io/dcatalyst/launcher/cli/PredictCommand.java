package io.dcatalyst.launcher.cli;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.formula.FormulaEncoding;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.model.Model;
import io.dcatalyst.common.model.ModelFiles;
import io.dcatalyst.common.options.CommaList;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.table.Table;
import io.dcatalyst.launcher.data.UserData;
import io.dcatalyst.launcher.predict.Evaluation;
import io.dcatalyst.launcher.predict.Scores;
import io.dcatalyst.launcher.predict.TableEvaluation;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dcatalyst predict}. */
@Command(
    name = "predict",
    description = "Apply a model to a LIBSVM file or a table, and print how well it does.",
    mixinStandardHelpOptions = true,
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  dcatalyst predict dcatalyst-out/model.txt test.svm",
      "  dcatalyst predict dcatalyst-out test.svm --probability --out predictions.txt",
      "  dcatalyst predict dcatalyst-out new.csv --keep id --out scored.csv"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class PredictCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "MODEL",
      description = "A model from DCatalyst or LIBLINEAR, or the folder that train wrote.")
  private Path modelPath;

  @Parameters(
      index = "1",
      paramLabel = "DATA",
      description = "A LIBSVM file, or a table with the model's columns in any order.")
  private String data;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description =
          "Write one prediction a line, as CSV for a table. With -, they go to standard output, and the scores to"
              + " standard error.")
  private @Nullable Path out;

  @Option(
      names = "--probability",
      description = "Add each class's probability, under a first line that lists the classes.")
  private boolean probability;

  @Option(
      names = "--index-base",
      paramLabel = "0|1",
      description = "The index of DATA's first feature. Default: as in training.")
  private @Nullable String indexBase;

  @Option(
      names = "--keep",
      paramLabel = "A,B",
      description = "Columns of a table to copy beside the predictions.")
  private List<String> keep = new ArrayList<>();

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet of a workbook. Default: the first.")
  private @Nullable String sheet;

  @Option(
      names = "--query",
      paramLabel = "SQL",
      description = "Selects the rows, where DATA is jdbc:postgresql://HOST/NAME.")
  private @Nullable String query;

  /** Whether the predictions have gone to standard output. */
  private boolean toStdout;

  @Override
  public Integer call() {
    PrintWriter stdout = spec.commandLine().getOut();
    PrintWriter stderr = spec.commandLine().getErr();
    Consumer<String> notes = note -> stderr.println("note: " + note);
    Model model = loadModel(notes);

    UserData source = UserData.all(List.of(data), sheet, query).get(0);
    toStdout = out == null ? probability || !keep.isEmpty() : out.toString().equals("-");
    if (out != null && !toStdout) {
      refuseOverwritingInput(out);
    }
    Scores scores =
        TableEvaluation.appliesTo(model, source)
            ? onTable(model, source, stdout)
            : onLibsvm(model, stdout);
    if (toStdout && stdout.checkError()) {
      throw new InputException("cannot write the predictions: standard output is full or closed");
    }

    scores.notes().forEach(notes);
    PrintWriter summary = toStdout ? stderr : stdout;
    scores.lines().forEach(summary::println);
    scores.confusionLines().forEach(summary::println);
    stderr.flush();
    stdout.flush();
    return 0;
  }

  private Scores onLibsvm(Model model, PrintWriter stdout) {
    if (!keep.isEmpty()) {
      throw new InputException("--keep copies a table's columns, and " + data + " has none");
    }
    Path file = Path.of(data);
    if (toStdout) {
      return Evaluation.predict(model, file, probability, stdout);
    }
    return out == null
        ? Evaluation.of(model, file)
        : Evaluation.predict(model, file, probability, out);
  }

  private Scores onTable(Model model, UserData source, PrintWriter stdout) {
    List<String> kept = keep.stream().flatMap(names -> CommaList.split(names).stream()).toList();
    try (Table table = source.openTable()) {
      TableEvaluation evaluation = new TableEvaluation(model, table);
      // With no target there are no scores, and the predictions are all there is to show.
      toStdout |= out == null && !evaluation.hasTarget();
      if (toStdout) {
        return evaluation.predict(kept, probability, stdout);
      }
      return out == null ? evaluation.scores() : evaluation.predict(kept, probability, out);
    } catch (IOException e) {
      throw new InputException("cannot write the predictions: " + e.getMessage(), e);
    }
  }

  private Model loadModel(Consumer<String> notes) {
    Model model = ModelFiles.read(modelPath, notes);
    if (probability && !model.hasProbabilities()) {
      throw new InputException(
          "--probability: "
              + modelPath
              + (model.encoding().filter(FormulaEncoding.class::isInstance).isPresent()
                  ? " predicts a mean, which for --family binomial is the probability already"
                  : " has none; train with --loss logistic to get them"));
    }
    if (model.indexBase().isEmpty() && model.hasProbabilities() && model.outputs() > 1) {
      notes.accept(
          "with no model.json, probabilities and log loss follow LIBLINEAR's one-against-rest"
              + " rule, which is not that of a multinomial model");
    }
    if (indexBase != null) {
      return model.withIndexBase(Options.INDEX_BASE.read(indexBase).intValue());
    }
    if (model.firstIndex() == 0) {
      notes.accept("the model was trained on zero-based data, so " + data + " is read as such");
    }
    return model;
  }

  private void refuseOverwritingInput(Path target) {
    Path modelFile = ModelFiles.locate(modelPath);
    try {
      for (Path input : List.of(Path.of(data), modelFile, ModelFiles.descriptionOf(modelFile))) {
        if (Files.isRegularFile(target) && Files.exists(input) && Files.isSameFile(target, input)) {
          throw new InputException("--out " + target + " would overwrite the input " + input);
        }
      }
    } catch (IOException e) {
      throw FileErrors.cannotWrite(target, e);
    }
  }
}
