package io.dcatalyst.common.model;

import static io.dcatalyst.common.io.FileErrors.quote;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.DecimalParser;
import io.dcatalyst.common.io.TextLines;
import io.dcatalyst.common.model.Model.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;

/** Reads one model in LIBLINEAR's format, whichever of its solvers wrote it. */
final class LiblinearReader {
  private static final int MAX_LINE_BYTES = 4 << 20;
  private static final int MAX_COUNT = Integer.MAX_VALUE - 8;
  private static final String ONE_CLASS = "ONECLASS_SVM";
  private static final String CRAMMER_SINGER = "MCSVM_CS";

  private final String file;
  private final TextLines lines;
  private final Set<String> keys = new HashSet<>();
  private String solver = "";
  private Kind kind = Kind.MARGIN;
  private int classes;
  private double[] labels = {};
  private int features;
  private double bias;
  private double rho;

  private LiblinearReader(String file, InputStream text) {
    this.file = file;
    this.lines = new TextLines(file, text, MAX_LINE_BYTES, "");
  }

  static Model read(String file, InputStream text) throws IOException {
    LiblinearReader reader = new LiblinearReader(file, text);
    reader.readHeader();
    reader.checkHeader();
    try {
      return reader.readModel();
    } catch (OutOfMemoryError e) {
      throw new InputException(
          file + ": the weights do not fit this heap; raise it, as in JAVA_OPTS=-Xmx8g", e);
    }
  }

  private void readHeader() throws IOException {
    for (List<String> words = lines.next(); words != null; words = lines.next()) {
      String key = words.get(0);
      if (words.equals(List.of("w"))) {
        return;
      }
      if (!keys.add(key)) {
        throw lines.error(key + " is given twice");
      }
      switch (key) {
        case "solver_type" -> {
          solver = value(words);
          kind = kindOf(solver);
        }
        case "nr_class" -> classes = count(words);
        case "label" -> labels = words.stream().skip(1).mapToDouble(this::number).toArray();
        case "nr_feature" -> features = count(words);
        case "bias" -> bias = number(value(words));
        case "rho" -> rho = number(value(words));
        case "svm_type" -> throw lines.error("this is a LIBSVM kernel model, not a linear one");
        default ->
            throw lines.error(
                "unknown key "
                    + quote(key)
                    + "; a model has the lines solver_type, nr_class, label, nr_feature, bias and w"
                    + (keys.size() == 1 ? ", so this may not be a model" : ""));
      }
    }
    throw new InputException(
        file + (keys.isEmpty() ? " is empty" : " is cut off: it ends before the line 'w'"));
  }

  private Kind kindOf(String solverType) {
    return switch (solverType) {
      case "L2R_LR", "L1R_LR", "L2R_LR_DUAL" -> Kind.LOGISTIC;
      case "L2R_L2LOSS_SVR", "L2R_L2LOSS_SVR_DUAL", "L2R_L1LOSS_SVR_DUAL" -> Kind.REGRESSION;
      case "L2R_L2LOSS_SVC",
          "L2R_L2LOSS_SVC_DUAL",
          "L2R_L1LOSS_SVC_DUAL",
          "L1R_L2LOSS_SVC",
          CRAMMER_SINGER,
          ONE_CLASS ->
          Kind.MARGIN;
      default -> throw lines.error("unknown solver_type " + quote(solverType));
    };
  }

  private void checkHeader() {
    List.of("solver_type", "nr_class", "nr_feature", "bias").forEach(this::require);
    if (solver.equals(ONE_CLASS)) {
      require("rho");
      labels = new double[] {1, -1};
      bias = -1;
    } else if (kind == Kind.REGRESSION) {
      labels = new double[0];
    } else {
      require("label");
      Arrays.setAll(labels, c -> labels[c] + 0.0);
      if (classes == 0 || labels.length != classes) {
        throw new InputException(
            file + ": nr_class is " + classes + ", but there are " + labels.length + " labels");
      }
      if (Arrays.stream(labels).distinct().count() < classes) {
        throw new InputException(file + ": a label is given twice");
      }
    }
  }

  private void require(String key) {
    if (!keys.contains(key)) {
      throw lines.error("the line '" + key + "' is missing before 'w'");
    }
  }

  private Model readModel() throws IOException {
    int outputs = Model.outputs(labels);
    long rows = features + (bias < 0 ? 0L : 1L);
    WeightCollector weights = new WeightCollector(outputs);
    double[] row = new double[outputs];
    for (int column = 0; column < features; ) {
      readRow(column, rows, row);
      int count = 1 + lines.skipRepeats(features - column - 1);
      weights.add(row, count);
      column += count;
    }
    if (bias >= 0) {
      readRow(features, rows, row);
    }
    if (lines.next() != null) {
      throw lines.error("there are more lines of weights than nr_feature and bias allow");
    }
    if (solver.equals(ONE_CLASS)) {
      // Its rule is the sign of w·x − ρ.
      row[0] = -rho;
      bias = 1;
    }
    return new Model(
        kind, labels, bias, weights.build(bias < 0 ? new double[0] : row), OptionalInt.empty());
  }

  private void readRow(int number, long rows, double[] row) throws IOException {
    // With two classes Crammer-Singer stores two columns, and LIBLINEAR goes by the first.
    int columns = solver.equals(CRAMMER_SINGER) ? classes : row.length;
    List<String> words = lines.next();
    if (words == null) {
      throw new InputException(
          file + " is cut off: it has " + number + " of its " + rows + " lines of weights");
    }
    if (words.size() != columns) {
      throw lines.error("expected " + columns + " weights on the line, not " + words.size());
    }
    Arrays.setAll(row, c -> number(words.get(c)));
  }

  private String value(List<String> words) {
    if (words.size() != 2) {
      throw lines.error("expected one value after " + words.get(0));
    }
    return words.get(1);
  }

  private int count(List<String> words) {
    double count = number(value(words));
    if (count < 0 || count >= MAX_COUNT || count != Math.rint(count)) {
      throw lines.error(words.get(0) + " must be a whole number from 0 to " + (MAX_COUNT - 1));
    }
    return (int) count;
  }

  private double number(String word) {
    return DecimalParser.parse(word)
        .orElseThrow(
            () ->
                lines.error(
                    quote(word)
                        + " is not a finite decimal number"
                        + (word.contains(",") ? "; decimals take a point" : "")));
  }
}
