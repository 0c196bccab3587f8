package io.dcatalyst.api;

import com.google.common.collect.ImmutableMap;
import io.dcatalyst.agent.recovery.Regrouping;
import io.dcatalyst.launcher.output.ResultJson;
import io.dcatalyst.launcher.output.Summary;
import io.dcatalyst.launcher.run.TrainResult;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;

/** A finished run. It is immutable. */
public final class TrainingResult {
  private final TrainResult result;
  private final LinearModel model;

  TrainingResult(TrainResult result) {
    this.result = result;
    model =
        new LinearModel(
            result.model(), ResultJson.objective(result), ResultJson.provenance(result));
  }

  /** {@return the model; if the run has not {@link #converged}, the best finite one} */
  public LinearModel model() {
    return model;
  }

  /** {@return whether the stopping test was passed; if not, the command line would exit with 3} */
  public boolean converged() {
    return result.converged();
  }

  /**
   * {@return the ids of agents that were lost, and whose rows the model therefore does not cover}
   */
  public List<Integer> leftOut() {
    return result.leftOut();
  }

  /** {@return the objective u at the model} */
  public double objective() {
    return result.outcome().objective();
  }

  /** {@return the proven bound on (u − u*)/u; empty for a problem that has no certificate} */
  public OptionalDouble gap() {
    double gap = result.outcome().gap();
    return Double.isNaN(gap) ? OptionalDouble.empty() : OptionalDouble.of(gap);
  }

  /** {@return all network rounds, with those of set-up, cross-validation and the certificate} */
  public long rounds() {
    return result.outcome().rounds();
  }

  /** {@return the payload that all agents sent each other} */
  public long bytesSent() {
    return result.bytesSent();
  }

  /** {@return the strengths that were used: {@code l2}, {@code l1} and any {@code group_lasso}} */
  public Map<String, Double> penalties() {
    return ImmutableMap.copyOf(result.outcome().parameters());
  }

  /** {@return a copy of the {@code tables} of {@code result.json}, such as {@code cv.score}} */
  public Map<String, double[]> tables() {
    Map<String, double[]> copy = new TreeMap<>();
    result.tables().forEach((name, column) -> copy.put(name, column.clone()));
    return copy;
  }

  /** {@return the table with standard errors; empty unless the trainer had a formula} */
  public Optional<Regression> regression() {
    return result.regression().map(Regression::new);
  }

  /** {@return the sentences that the command line would print as notes} */
  public List<String> notes() {
    return result.notes();
  }

  /** {@return the verdict in a sentence, whose wording may change} */
  @Override
  public String toString() {
    return Regrouping.caveat(result.outcome()).map(caveat -> caveat + " ").orElse("")
        + Summary.verdict(result);
  }
}
