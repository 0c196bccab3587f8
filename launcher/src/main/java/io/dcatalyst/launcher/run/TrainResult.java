package io.dcatalyst.launcher.run;

import com.google.common.collect.Maps;
import io.dcatalyst.agent.job.Job;
import io.dcatalyst.agent.recovery.Regrouping;
import io.dcatalyst.common.model.Model;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.regression.Estimates;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.host.Progress;
import io.dcatalyst.engine.prepare.LabelCodings;
import io.dcatalyst.engine.table.TableJob;
import io.dcatalyst.launcher.predict.Scores;
import io.dcatalyst.launcher.regression.RegressionTable;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A run that has ended with a model, certified or not.
 *
 * @param job as agent 0 got it
 * @param runtime see {@link Placement#name}
 */
public record TrainResult(
    Job job,
    String runtime,
    DataOrigin data,
    CollectedResult collected,
    Timings seconds,
    @Nullable Scores test) {

  public static Model model(TrainingSpec spec, Outcome outcome) {
    Model model =
        Model.trained(
            spec.get(Options.LOSS),
            spec.multinomial(),
            outcome.labels(),
            outcome.sparseWeights(),
            outcome.indexBase());
    return TableJob.encoding(outcome).map(model::withEncoding).orElse(model);
  }

  public Model model() {
    return model(job.spec(), outcome());
  }

  /** Present for a run of {@code regress}. */
  public Optional<RegressionTable> regression() {
    return RegressionTable.of(job.spec(), outcome());
  }

  /** The method that ran. */
  public String algorithm() {
    return job.spec().has(Options.FORMULA) ? "newton" : job.spec().get(Options.ALGORITHM);
  }

  /** The outcome's tables, but for those that {@link #regression} is made of. */
  public Map<String, double[]> tables() {
    return Maps.filterKeys(outcome().tables(), name -> !name.startsWith(Estimates.PREFIX));
  }

  /** One agent's; its byte and gradient counts are that agent's alone. */
  public Outcome outcome() {
    return collected.outcome();
  }

  public List<AgentReport> agents() {
    return collected.agents();
  }

  /** With the bytes and row gradients of all agents together. */
  public List<Progress> trace() {
    return collected.trace();
  }

  /** The agents whose rows the model does not cover, ascending. */
  public List<Integer> leftOut() {
    return Regrouping.leftOut(outcome());
  }

  public boolean converged() {
    return outcome().status() == Outcome.Status.CONVERGED;
  }

  public long rows() {
    return Arrays.stream(outcome().rowsByAgent()).sum();
  }

  public long bytesSent() {
    return agents().stream().mapToLong(AgentReport::bytesSent).sum();
  }

  public long rowGradients() {
    return agents().stream().mapToLong(AgentReport::rowGradients).sum();
  }

  /** Sentences for the user, each once. */
  public List<String> notes() {
    Set<String> notes = new LinkedHashSet<>(data.notes());
    String codings = outcome().texts().get(LabelCodings.NOTE);
    if (codings != null && !data.pooled()) {
      notes.add(codings);
    }
    notes.addAll(outcome().notes());
    notes.addAll(collected.notes());
    if (test != null) {
      notes.addAll(test.notes());
    }
    return List.copyOf(notes);
  }
}
