package io.dcatalyst.bench.spark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/** {@code DATA ITERATIONS MODEL}: logistic regression with l2 = 1/N, written as LIBLINEAR does. */
public final class SparkPeer {
  private SparkPeer() {}

  public static void main(String[] arguments) throws IOException {
    SparkSession spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", false)
            .config("spark.log.level", "ERROR")
            .getOrCreate();
    Dataset<Row> rows =
        spark
            .read()
            .format("libsvm")
            .load(arguments[0])
            .withColumn("label", functions.col("label").gt(0).cast("double"))
            .cache();
    LogisticRegressionModel model =
        new LogisticRegression()
            .setRegParam(1.0 / (double) rows.count())
            .setFitIntercept(false)
            .setStandardization(false)
            .setTol(0)
            .setMaxIter(Integer.parseInt(arguments[1]))
            .fit(rows);
    List<String> lines =
        new ArrayList<>(
            List.of(
                "solver_type L2R_LR",
                "nr_class 2",
                "label 1 -1",
                "nr_feature " + model.numFeatures(),
                "bias -1",
                "w"));
    lines.addAll(text(model.coefficients().toArray()));
    Files.write(Path.of(arguments[2]), lines);
    Files.write(Path.of(arguments[2] + ".history"), text(model.summary().objectiveHistory()));
    spark.stop();
  }

  private static List<String> text(double[] numbers) {
    return Arrays.stream(numbers).mapToObj(String::valueOf).toList();
  }
}
