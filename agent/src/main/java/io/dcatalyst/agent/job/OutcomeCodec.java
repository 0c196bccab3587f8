package io.dcatalyst.agent.job;

import io.dcatalyst.agent.checkpoint.VectorFile;
import io.dcatalyst.common.io.PackedText;
import io.dcatalyst.common.model.SparseWeights;
import io.dcatalyst.common.shard.FeatureIds;
import io.dcatalyst.common.shard.WeightLayout;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.host.Progress;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * An outcome as a {@link VectorFile}, whose texts are the job's id, the status and the notes.
 * Version 1 has no vector "version", and a row of weights for every feature. Version 2 lists the
 * columns that have one.
 */
public final class OutcomeCodec {
  private static final int VERSION = 2;
  private static final int TRACE_COLUMNS = 7;
  private static final long MOST_IN_VERSION_1 = 1 << 30;

  private OutcomeCodec() {}

  public static VectorFile encode(String jobId, Outcome outcome) {
    SparseWeights weights = outcome.sparseWeights();
    VectorFile file = encode(jobId, outcome, weights.values());
    file.vectors().put("version", one(VERSION));
    file.vectors().put("columns", weights.columns().packed());
    file.vectors().put("other-weights", one(weights.rest()));
    return file;
  }

  /** For clients that know no later version. */
  public static VectorFile encodeVersion1(String jobId, Outcome outcome, boolean withWeights) {
    long count = withWeights ? outcome.sparseWeights().count() : 0;
    if (count > Math.min(MOST_IN_VERSION_1, Runtime.getRuntime().maxMemory() / 2 / Double.BYTES)) {
      throw new AgentException(
          AgentException.Kind.REFUSED, "the model is too wide to send whole; ask for it as sparse");
    }
    return encode(jobId, outcome, withWeights ? outcome.weights() : new double[0]);
  }

  private static VectorFile encode(String jobId, Outcome outcome, double[] weights) {
    List<String> texts = new ArrayList<>(List.of(jobId, outcome.status().name()));
    texts.addAll(outcome.notes());
    Map<String, double[]> vectors = new LinkedHashMap<>();
    vectors.put("weights", weights);
    vectors.put("features", one(outcome.features()));
    vectors.put("outputs", one(outcome.outputs()));
    vectors.put("intercept", one(outcome.intercept() ? 1 : 0));
    vectors.put("labels", outcome.labels());
    vectors.put("index-base", one(outcome.indexBase()));
    vectors.put("objective", one(outcome.objective()));
    vectors.put("gap", one(outcome.gap()));
    vectors.put("rounds", one((double) outcome.rounds()));
    vectors.put("bytes-sent", one((double) outcome.bytesSent()));
    vectors.put("row-gradients", one((double) outcome.rowGradients()));
    vectors.put("rows", Arrays.stream(outcome.rowsByAgent()).asDoubleStream().toArray());
    outcome.parameters().forEach((name, value) -> vectors.put("parameter/" + name, one(value)));
    outcome.constants().forEach((name, value) -> vectors.put("constant/" + name, one(value)));
    outcome.tables().forEach((name, table) -> vectors.put("table/" + name, table));
    outcome.texts().forEach((name, text) -> vectors.put("text/" + name, PackedText.pack(text)));
    vectors.put("trace", flatten(outcome.trace()));
    return new VectorFile(texts, vectors);
  }

  public static Outcome decode(String jobId, VectorFile file) throws IOException {
    List<String> texts = file.texts();
    if (texts.isEmpty() || !texts.get(0).equals(jobId)) {
      throw new IOException("it is the outcome of another job");
    }
    try {
      return new Outcome(
          Outcome.Status.valueOf(texts.get(1)),
          weights(file),
          vector(file, "labels"),
          (int) vector(file, "index-base")[0],
          vector(file, "objective")[0],
          vector(file, "gap")[0],
          (long) vector(file, "rounds")[0],
          (long) vector(file, "bytes-sent")[0],
          (long) vector(file, "row-gradients")[0],
          Arrays.stream(vector(file, "rows")).mapToLong(rows -> (long) rows).toArray(),
          under(file, "parameter/", value -> value[0]),
          under(file, "constant/", value -> value[0]),
          under(file, "table/", Function.identity()),
          under(file, "text/", PackedText::unpack),
          List.copyOf(texts.subList(2, texts.size())),
          trace(vector(file, "trace")));
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new IOException("it is not an outcome", e);
    }
  }

  private static SparseWeights weights(VectorFile file) throws IOException {
    double version = file.vectors().getOrDefault("version", one(1))[0];
    if (version > VERSION) {
      throw new IOException(
          "it has version " + (int) version + ", and this release reads up to " + VERSION);
    }
    WeightLayout layout =
        new WeightLayout(
            (int) vector(file, "features")[0],
            (int) vector(file, "outputs")[0],
            vector(file, "intercept")[0] != 0);
    double[] values = vector(file, "weights");
    if (version == VERSION) {
      FeatureIds columns = FeatureIds.unpack(vector(file, "columns"));
      return new SparseWeights(layout, columns, values, vector(file, "other-weights")[0]);
    }
    return values.length == 0 ? SparseWeights.zeros(layout) : SparseWeights.of(layout, values);
  }

  static Outcome withoutWeights(String jobId, Outcome outcome) {
    try {
      return decode(jobId, encodeVersion1(jobId, outcome, false));
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  private static double[] flatten(List<Progress> trace) {
    double[] flat = new double[trace.size() * TRACE_COLUMNS];
    int at = 0;
    for (Progress row : trace) {
      flat[at++] = (double) row.iteration();
      flat[at++] = (double) row.rounds();
      flat[at++] = (double) row.bytesSent();
      flat[at++] = (double) row.rowGradients();
      flat[at++] = row.seconds();
      flat[at++] = row.objective();
      flat[at++] = row.gap();
    }
    return flat;
  }

  private static List<Progress> trace(double[] flat) {
    List<Progress> trace = new ArrayList<>();
    for (int at = 0; at < flat.length; at += TRACE_COLUMNS) {
      trace.add(
          new Progress(
              (long) flat[at],
              (long) flat[at + 1],
              (long) flat[at + 2],
              (long) flat[at + 3],
              flat[at + 4],
              flat[at + 5],
              flat[at + 6]));
    }
    return trace;
  }

  private static <T> Map<String, T> under(
      VectorFile file, String prefix, Function<double[], T> convert) {
    Map<String, T> found = new LinkedHashMap<>();
    file.vectors()
        .forEach(
            (name, vector) -> {
              if (name.startsWith(prefix)) {
                found.put(name.substring(prefix.length()), convert.apply(vector));
              }
            });
    return found;
  }

  private static double[] vector(VectorFile file, String name) throws IOException {
    double[] vector = file.vectors().get(name);
    if (vector == null) {
      throw new IOException("it lacks '" + name + "'");
    }
    return vector;
  }

  private static double[] one(double value) {
    return new double[] {value};
  }
}
