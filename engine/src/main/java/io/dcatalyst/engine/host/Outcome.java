package io.dcatalyst.engine.host;

import io.dcatalyst.common.model.SparseWeights;
import java.util.List;
import java.util.Map;

/**
 * How a job ended. But for {@code bytesSent}, {@code rowGradients} and {@code trace}, it is the
 * same on every agent, bit for bit.
 *
 * @param sparseWeights on the user's scale
 * @param labels none for regression. Of two, the first is predicted by a positive score; of more,
 *     each has the output of its position
 * @param gap the certified bound on (u − u*)/u, or NaN where there is none
 * @param rowsByAgent each agent's number of rows
 * @param parameters the penalties really used: {@code l2} and {@code l1}
 * @param constants {@code rho}, and those of the problem that the method used
 * @param tables further named results, such as cross-validation scores
 * @param texts further named results that are no numbers, such as a table's encoding
 * @param notes sentences for the user
 */
public record Outcome(
    Status status,
    SparseWeights sparseWeights,
    double[] labels,
    int indexBase,
    double objective,
    double gap,
    long rounds,
    long bytesSent,
    long rowGradients,
    long[] rowsByAgent,
    Map<String, Double> parameters,
    Map<String, Double> constants,
    Map<String, double[]> tables,
    Map<String, String> texts,
    List<String> notes,
    List<Progress> trace) {

  /** Only the first is a success; the weights are finite in every case. */
  public enum Status {
    CONVERGED,
    OUT_OF_BUDGET,
    /** More rounds would not lower the gap. */
    STALLED,
    DIVERGED
  }

  public int features() {
    return sparseWeights.layout().features();
  }

  /** 1 for regression and for two classes, else the number of classes. */
  public int outputs() {
    return sparseWeights.layout().outputs();
  }

  public boolean intercept() {
    return sparseWeights.layout().intercept();
  }

  /** A copy with a row for every feature and the intercept, so for narrow models only. */
  public double[] weights() {
    return sparseWeights.toArray();
  }
}
