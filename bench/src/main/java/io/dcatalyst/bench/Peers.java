package io.dcatalyst.bench;

import com.google.common.primitives.Doubles;
import io.dcatalyst.common.data.LibsvmReader;
import io.dcatalyst.common.model.Model;
import io.dcatalyst.common.model.ModelFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Other programs' commands for logistic regression with l2 = 1/N. Each writes {@code model}. */
record Peers(Path data, Path model) {
  /** Keeps Spark on the loopback. */
  static final Map<String, String> ENVIRONMENT = Map.of("SPARK_LOCAL_IP", "127.0.0.1");

  static final String PYTHON = System.getenv().getOrDefault("PYTHON", "/usr/bin/python3");

  private static final String MULTINOMIAL =
      """
      import sys, numpy
      from sklearn.datasets import load_svmlight_file
      from sklearn.linear_model import LogisticRegression
      data, iterations, model = sys.argv[1:]
      x, y = load_svmlight_file(data, zero_based=False)
      fit = LogisticRegression(fit_intercept=False, tol=1e-12, max_iter=int(iterations)).fit(x, y)
      labels = " ".join("%d" % label for label in fit.classes_)
      head = "solver_type L2R_LR\\nnr_class %d\\nlabel %s\\nnr_feature %d\\nbias -1\\nw"
      head %= (len(fit.classes_), labels, x.shape[1])
      numpy.savetxt(model, fit.coef_.T, fmt="%.17g", header=head, comments="")
      """;

  /** Ever stricter ones, for LIBLINEAR's Newton solver 0 or its dual solver 7. */
  static List<String> tolerances(int solver) {
    return solver == 0
        ? List.of("1e-3", "3e-4", "1e-4", "3e-5", "1e-5", "3e-6", "1e-6")
        : List.of("10", "1", "0.3", "0.1", "0.03", "0.01", "1e-3");
  }

  List<String> liblinear(int solver, String tolerance) {
    return List.of(
        "liblinear-train",
        "-q",
        "-s",
        String.valueOf(solver),
        "-e",
        tolerance,
        data.toString(),
        model.toString());
  }

  /** Its default solver, L-BFGS, on three classes or more. */
  List<String> scikitLearn(String iterations) {

    return List.of(PYTHON, "-c", MULTINOMIAL, data.toString(), iterations, model.toString());
  }

  List<String> spark(String iterations) throws IOException {
    Path target = Path.of("bench/spark/target");
    List<String> words = new ArrayList<>();
    words.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    for (String opened :
        List.of("java.lang", "java.lang.invoke", "java.nio", "java.util", "sun.nio.ch")) {
      words.add("--add-opens=java.base/" + opened + "=ALL-UNNAMED");
    }
    words.addAll(
        List.of(
            "-Xmx6g",
            "-cp",
            target.resolve("classes") + ":" + Files.readString(target.resolve("classpath")),
            "io.dcatalyst.bench.spark.SparkPeer",
            data.toString(),
            iterations,
            model.toString()));
    return words;
  }

  /** Computed here from a model file and the data; multinomial with over two classes. */
  double objective(Path modelFile) {
    Model read = ModelFiles.read(modelFile, note -> {});
    // With two classes, the second's score stays 0.
    double[] scores = new double[read.labels().length];
    double[] own = new double[read.outputs()];
    double[] lossAndRows = new double[2];
    LibsvmReader.read(
        data,
        block -> {
          for (int row = 0; row < block.rows(); row++) {
            read.score(block, row, own);
            System.arraycopy(own, 0, scores, 0, own.length);
            double right = scores[Doubles.indexOf(read.labels(), block.labels()[row])];
            double odds = 0;
            for (double score : scores) {
              odds += Math.exp(score - right);
            }
            lossAndRows[0] += Math.log(odds);
            lossAndRows[1]++;
          }
        });
    double squares = Arrays.stream(read.sparseWeights().values()).map(w -> w * w).sum();
    return (lossAndRows[0] + squares / 2) / lossAndRows[1];
  }
}
