package io.dcatalyst.launcher.output;

import com.google.common.primitives.Longs;
import io.dcatalyst.common.frame.SiteCounts;
import io.dcatalyst.common.model.Model;
import io.dcatalyst.common.options.Option;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.table.TableJob;
import io.dcatalyst.launcher.run.AgentReport;
import io.dcatalyst.launcher.run.TrainResult;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** {@code result.json} and its share of {@code model.json}. Fields may be added, never changed. */
public final class ResultJson {
  static final int FORMAT_VERSION = 1;

  private static final List<Option<?>> SHAPING_THE_OBJECTIVE =
      List.of(
          Options.CLASS_WEIGHT,
          Options.ROW_WEIGHT,
          Options.OFFSET,
          Options.STANDARDIZE,
          Options.GROUPS,
          Options.LOWER_BOUND,
          Options.UPPER_BOUND,
          Options.PENALTY);

  private ResultJson() {}

  public static Map<String, Object> of(TrainResult result) {
    Outcome outcome = result.outcome();
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("format_version", FORMAT_VERSION);
    json.put("status", status(result));
    json.put("stopped_by", stoppedBy(outcome));
    json.put("algorithm", result.algorithm());
    json.put("objective", outcome.objective());
    json.put("gap", outcome.gap());
    json.put("rounds", outcome.rounds());
    json.put("bytes_sent", result.bytesSent());
    json.put("row_gradients", result.rowGradients());
    json.put("rows", result.rows());
    json.put("left_out", result.leftOut());
    json.put("features", outcome.features());
    json.put("labels", outcome.labels());
    Model model = result.model();
    if (model.hasNamedClasses()) {
      json.put("classes", Arrays.stream(outcome.labels()).mapToObj(model::labelText).toList());
    }
    json.put("index_base", outcome.indexBase());
    json.put("seconds", seconds(result));
    json.put("constants", outcome.constants());
    json.put("settings", spec(result));
    json.put("data", data(result));
    if (result.test() != null) {
      json.put("test", result.test().asMap());
    }
    result.regression().ifPresent(table -> json.put("regression", RegressionFiles.json(table)));
    if (!result.tables().isEmpty()) {
      json.put("tables", result.tables());
    }
    List<SiteCounts> sites = TableJob.sites(outcome);
    if (!sites.isEmpty()) {
      json.put("sites", sites.stream().map(SiteCounts::asJson).toList());
    }
    json.put("notes", result.notes());
    json.put("job_id", result.job().id());
    json.put("version", Version.current());
    json.put("edges", result.job().topology().edges());
    json.put("agents", result.agents().stream().map(ResultJson::agent).toList());
    return json;
  }

  public static Map<String, Object> objective(TrainResult result) {
    TrainingSpec spec = result.job().spec();
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("formula", formula(spec));
    json.put("loss", loss(spec));
    if (spec.get(Options.LOSS).equals("huber")) {
      json.put("huber_threshold", spec.get(Options.HUBER_THRESHOLD));
    }
    json.putAll(result.outcome().parameters());
    json.put("intercept", result.outcome().intercept());
    if (result.outcome().outputs() > 1) {
      json.put("multiclass", multiclass(spec));
    }
    Map<String, String> text = spec.asBriefText();
    for (Option<?> option : SHAPING_THE_OBJECTIVE) {
      if (spec.has(option)) {
        put(json, option.name(), Objects.requireNonNull(text.get(option.name())));
      }
    }
    json.put("value", result.outcome().objective());
    json.put("gap", result.outcome().gap());
    json.put("status", status(result));
    return json;
  }

  private static String loss(TrainingSpec spec) {
    return spec.has(Options.FORMULA)
        ? "half the " + spec.get(Options.FAMILY) + " deviance"
        : spec.get(Options.LOSS);
  }

  private static String formula(TrainingSpec spec) {
    return "(1/N) sum of "
        + (spec.has(Options.ROW_WEIGHT) ? "row_weight * " : "")
        + (spec.has(Options.CLASS_WEIGHT) ? "class_weight * loss" : "loss")
        + " + (l2/2) |w|^2 + l1 |w|_1"
        + (spec.has(Options.GROUP_LASSO) ? " + group_lasso sum of sqrt(size_g) |w_g|_2" : "")
        + (spec.has(Options.PENALTY) ? " + penalty" : "")
        + "; the intercept is not penalized"
        + (spec.has(Options.STANDARDIZE)
            ? "; penalties see each weight times its feature's standard deviation"
            : "");
  }

  static String multiclass(TrainingSpec spec) {
    return spec.multinomial() ? "multinomial" : "ovr";
  }

  public static Map<String, Object> provenance(TrainResult result) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("version", Version.current());
    json.put("created", Instant.ofEpochSecond(System.currentTimeMillis() / 1000).toString());
    json.put("job_id", result.job().id());
    json.put("data", data(result));
    json.put("settings", spec(result));
    json.put("java", System.getProperty("java.version"));
    json.put("platform", System.getProperty("os.name") + " " + System.getProperty("os.arch"));
    return json;
  }

  private static String status(TrainResult result) {
    return result.converged() ? "converged" : "not-converged";
  }

  private static String stoppedBy(Outcome outcome) {
    return switch (outcome.status()) {
      case CONVERGED -> Double.isNaN(outcome.gap()) ? "floor" : "certificate";
      case STALLED -> "rounding";
      case OUT_OF_BUDGET -> "budget";
      case DIVERGED -> "divergence";
    };
  }

  private static Map<String, Object> seconds(TrainResult result) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("startup", millis(result.seconds().startup()));
    json.put("load", millis(result.seconds().load()));
    json.put("solve", millis(result.seconds().solve()));
    json.put("total", millis(result.seconds().total()));
    return json;
  }

  private static Map<String, Object> data(TrainResult result) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", result.data().name());
    json.put("rows", result.rows());
    json.put("fingerprint", result.data().fingerprint());
    if (!result.leftOut().isEmpty()) {
      json.put("left_out", result.leftOut());
    }
    return json;
  }

  /** By option name, with underscores. The penalties are those really used. */
  private static Map<String, Object> spec(TrainResult result) {
    Map<String, Object> json = new LinkedHashMap<>();
    result.job().spec().asBriefText().forEach((name, text) -> put(json, name, text));
    for (Option<?> option : Options.all()) {
      // A name stays text even where it looks like a number.
      Object value = result.job().spec().has(option) ? result.job().spec().get(option) : null;
      if (value instanceof String || value instanceof List || value instanceof Map) {
        json.put(option.name().replace('-', '_'), value);
      }
    }
    if (result.job().spec().has(Options.FORMULA)) {
      json.putAll(Map.of("loss", loss(result.job().spec()), "algorithm", result.algorithm()));
      json.put("intercept", result.outcome().intercept());
    }
    json.put("set", result.job().spec().get(Options.SET).values());
    json.putAll(result.outcome().parameters());
    if (result.outcome().outputs() > 1) {
      json.put("multiclass", multiclass(result.job().spec()));
    }
    result.job().layout().forEach((name, text) -> put(json, name, text));
    json.put("runtime", result.runtime());
    return json;
  }

  private static void put(Map<String, Object> json, String option, String text) {
    Object value = text;
    Long whole = Longs.tryParse(text);
    if (text.equals("true") || text.equals("false")) {
      value = Boolean.valueOf(text);
    } else if (whole != null) {
      value = whole;
    } else if (text.matches("-?\\d+\\.\\d+(E-?\\d+)?")) {
      value = Double.valueOf(text);
    }
    json.put(option.replace('-', '_'), value);
  }

  private static Map<String, Object> agent(AgentReport agent) {
    Map<String, Object> waited = new LinkedHashMap<>();
    agent.waitedSecondsFor().forEach((peer, time) -> waited.put(peer.toString(), millis(time)));
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("id", agent.id());
    json.put("pid", agent.pid());
    json.put("rows", agent.rows());
    json.put("peers", agent.peers());
    json.put("restarts", agent.restarts());
    json.put("bytes_sent", agent.bytesSent());
    json.put("row_gradients", agent.rowGradients());
    json.put("waited_seconds", millis(agent.waitedSeconds()));
    json.put("waited_seconds_by_peer", waited);
    json.put("checkpoints", agent.checkpoints());
    json.put("checkpoint_seconds", millis(agent.checkpointSeconds()));
    return json;
  }

  private static double millis(double seconds) {
    return Math.rint(seconds * 1000) / 1000;
  }
}
