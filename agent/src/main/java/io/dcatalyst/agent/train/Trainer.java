package io.dcatalyst.agent.train;

import io.dcatalyst.agent.catalog.Algorithms;
import io.dcatalyst.agent.gossip.Peers;
import io.dcatalyst.agent.host.Host;
import io.dcatalyst.agent.host.Memory;
import io.dcatalyst.agent.host.Outcome;
import io.dcatalyst.agent.plugin.Plugins;
import io.dcatalyst.agent.solver.Algorithm;
import io.dcatalyst.agent.solver.Findings;
import io.dcatalyst.agent.solver.SolverContext;
import io.dcatalyst.agent.train.selection.CrossValidation;
import io.dcatalyst.agent.train.selection.Selection;
import io.dcatalyst.common.kernel.Workers;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.settings.Conflicts;
import io.dcatalyst.common.settings.Settings;
import io.dcatalyst.common.shard.Layout;
import io.dcatalyst.common.shard.Shard;
import java.util.Map;
import java.util.TreeMap;

/** The whole job of one agent: survey the data, choose the penalties if asked to, and fit. */
public final class Trainer {
  private final Settings settings;
  private final Host host;
  private final Memory memory;
  private final Peers peers;
  private final Trace trace;
  private final Findings findings = new Findings();
  private final Map<String, double[]> tables = new TreeMap<>();

  private Trainer(Settings settings, Host host) {
    this.settings = settings;
    this.host = host;
    memory = host.memory();
    peers = new Peers(host.network(), memory.scope("peers"));
    trace = new Trace(host, peers, memory.scope("trace"));
  }

  /** Refuses what is wrong whatever the data. */
  public static void check(Settings settings) {
    Conflicts.check(settings, Problems.loss(settings).classifies());
    settings
        .find(Settings.PENALTY)
        .ifPresent(named -> Plugins.penalty(named, new Layout(0, 1, false)));
    Algorithms.choose(settings, Problems.traits(settings, 1));
  }

  public static Outcome run(Settings settings, Shard shard, Host host) {
    try (Workers workers = new Workers(host.threads())) {
      return new Trainer(settings, host).train(shard, workers);
    }
  }

  private Outcome train(Shard shard, Workers workers) {
    boolean classifies = Problems.loss(settings).classifies();
    Conflicts.check(settings, classifies);
    Survey survey = Survey.take(shard, classifies, settings, peers, memory);
    Algorithm algorithm = Algorithms.choose(settings, Problems.traits(settings, survey.outputs()));
    findings.constant("rho", peers.topology().rho());
    if (survey.indexBase() == 0 && !settings.has(Settings.INDEX_BASE)) {
      findings.note("The data uses index 0, so all of it is read as zero-based.");
    }
    Site site = new Site(settings, shard, survey, workers, trace::countRowGradients);
    Penalties.unusedIndices(site).ifPresent(findings::note);
    double[] start = WarmStart.of(site);
    Sample sample = Sample.whole(site, peers, memory);
    if (settings.has(Settings.CLASS_WEIGHT)) {
      tables.put("class_weights", sample.classWeights());
    }
    if (!settings.has(Settings.CV)) {
      return fit(algorithm, site, sample, Strengths.of(settings, survey.rows()), start);
    }
    Selection selection =
        new CrossValidation(site, sample, algorithm, peers, memory.scope("cv"))
            .run(start, host::safePoint, trace::announce);
    tables.putAll(selection.tables());
    selection.notes().forEach(findings::note);
    return fit(algorithm, site, sample, selection.best(), selection.start());
  }

  private Outcome fit(
      Algorithm algorithm, Site site, Sample sample, Strengths strengths, double[] start) {
    SolverContext context =
        sample.context(strengths, start, settings, peers, memory.scope("solver"), findings);
    Problem problem = context.problem();
    if (!problem.certifiable()) {
      findings.note(
          (problem.penalty().isZero() ? "With no penalty" : "With l2 at 0, for this penalty,")
              + " there is no certificate: the test is that the gradient's norm has fallen to --tol"
              + " times its norm at zero.");
    }
    Fit.Result result =
        new Fit(algorithm, context, memory.scope("fit"), trace).run(host::safePoint);
    if (result.status() == Outcome.Status.DIVERGED) {
      findings.note(
          algorithm.name()
              + " diverged. Try a smaller step or more gossip_rounds with --set, features on a"
              + " smaller scale, or --algorithm auto.");
    }
    Survey survey = site.survey();
    return new Outcome(
        result.status(),
        sample.toUserScale(result.verdict().w()),
        survey.features(),
        survey.outputs(),
        problem.layout().intercept(),
        survey.labels(),
        survey.indexBase(),
        result.verdict().objective(),
        problem.certifiable() ? result.verdict().gap() : Double.NaN,
        peers.rounds(),
        peers.bytesSent(),
        trace.rowGradients(),
        survey.rowsByAgent(),
        parameters(strengths),
        findings.constants(),
        tables,
        findings.notes(),
        trace.rows());
  }

  private Map<String, Double> parameters(Strengths strengths) {
    Map<String, Double> used = new TreeMap<>(Map.of("l2", strengths.l2(), "l1", strengths.l1()));
    if (settings.has(Settings.GROUP_LASSO)) {
      used.put("group_lasso", strengths.groupLasso());
    }
    return used;
  }
}
