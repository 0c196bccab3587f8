package io.dcatalyst.engine;

import io.dcatalyst.common.data.SiteData;
import io.dcatalyst.common.encoding.Encoding;
import io.dcatalyst.common.frame.DataFrame;
import io.dcatalyst.common.frame.SiteCounts;
import io.dcatalyst.common.kernel.Workers;
import io.dcatalyst.common.options.Conflicts;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.regression.Study;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.common.shard.WeightLayout;
import io.dcatalyst.engine.catalog.Algorithms;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.FeatureRows;
import io.dcatalyst.engine.cv.CrossValidation;
import io.dcatalyst.engine.cv.Selection;
import io.dcatalyst.engine.fit.Fit;
import io.dcatalyst.engine.fit.Trace;
import io.dcatalyst.engine.host.Host;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.masking.KeyExchange;
import io.dcatalyst.engine.plugin.Plugins;
import io.dcatalyst.engine.policy.RowRules;
import io.dcatalyst.engine.prepare.FeatureSpace;
import io.dcatalyst.engine.prepare.JobFeatures;
import io.dcatalyst.engine.prepare.LabelCodings;
import io.dcatalyst.engine.prepare.LastModel;
import io.dcatalyst.engine.prepare.Penalties;
import io.dcatalyst.engine.prepare.Site;
import io.dcatalyst.engine.prepare.SiteChecks;
import io.dcatalyst.engine.prepare.Strengths;
import io.dcatalyst.engine.prepare.Survey;
import io.dcatalyst.engine.prepare.TrainingSet;
import io.dcatalyst.engine.prepare.WarmStart;
import io.dcatalyst.engine.prepare.WholeModel;
import io.dcatalyst.engine.regression.ModelFrame;
import io.dcatalyst.engine.regression.StudyFit;
import io.dcatalyst.engine.solver.Algorithm;
import io.dcatalyst.engine.solver.Diagnostics;
import io.dcatalyst.engine.solver.ProblemTraits;
import io.dcatalyst.engine.solver.SolverContext;
import io.dcatalyst.engine.table.NamedOptions;
import io.dcatalyst.engine.table.OneHotAgreement;
import io.dcatalyst.engine.table.TableJob;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The whole job of one agent: survey the data, choose the penalties if asked to, and fit. */
public final class TrainingProgram {
  private static final String PEERS = "peers";
  private static final String SOLVER = "solver";
  private static final String FIT = "fit";

  private TrainingSpec spec;

  /** A table's. */
  private Optional<Encoding> encoding = Optional.empty();

  private final Host host;
  private final Memory memory;
  private final Collectives collectives;
  private final Trace trace;
  private final Diagnostics diagnostics = new Diagnostics();
  private final Map<String, double[]> tables = new TreeMap<>();

  private final Map<String, String> texts = new TreeMap<>();

  private TrainingProgram(TrainingSpec spec, Host host) {
    this.spec = spec;
    this.host = host;
    memory = host.memory();
    collectives = Collectives.over(host.network(), memory.scope(PEERS));
    trace = new Trace(host, collectives, memory.scope("trace"));
  }

  /** Refuses what is wrong whatever the data. */
  public static void check(TrainingSpec spec) {
    Study.check(spec);
    Conflicts.check(spec, Plugins.loss(spec).classifies());
    Conflicts.checkCurvature(spec, Plugins.loss(spec).maxCurvature());
    TableJob.check(spec);
    spec.find(Options.PENALTY)
        .ifPresent(named -> Plugins.penalty(named, new WeightLayout(0, 1, false)));
    Algorithms.choose(spec, ProblemTraits.of(spec, 1));
  }

  public static Outcome run(TrainingSpec spec, SiteData rows, Host host) {
    try (Workers workers = new Workers(host.threads())) {
      boolean masked = spec.get(Options.MASKED);
      TrainingProgram program =
          new TrainingProgram(
              spec,
              masked
                  ? KeyExchange.mask(host, spec, rows.rows() > 0, host.memory().scope(PEERS))
                  : host);
      if (masked && host.network().signatures().isEmpty()) {
        program.diagnostics.note(KeyExchange.UNCHECKED);
      }
      Optional<Study> study = Study.of(spec);
      return study.isPresent() && rows instanceof DataFrame table
          ? program.regress(study.get(), table, workers)
          : program.train(program.shard(rows, workers), workers);
    }
  }

  private Outcome regress(Study study, DataFrame table, Workers workers) {
    check(spec);
    ModelFrame frame = ModelFrame.agree(study, table, collectives, memory, diagnostics::note);
    texts.putAll(TableJob.texts(frame.encoding(), frame.census()));
    diagnostics.constant("rho", collectives.topology().rho());
    StudyFit fit = new StudyFit(study, frame, collectives, diagnostics);
    StudyFit.Result result = fit.run(workers, memory.scope("regression"), trace, host::safePoint);
    return new Outcome(
        result.status(),
        result.weights(),
        new double[0],
        1,
        result.objective(),
        result.gap(),
        collectives.rounds(),
        collectives.bytesSent(),
        trace.rowGradients(),
        frame.census().byAgent().stream().mapToLong(SiteCounts::used).toArray(),
        parameters(fit.strengths()),
        diagnostics.constants(),
        result.estimates().asTables(),
        texts,
        diagnostics.notes(),
        trace.rows());
  }

  /** For a table, the agents first agree on its encoding. */
  private Shard shard(SiteData rows, Workers workers) {
    if (!(rows instanceof DataFrame frame)) {
      TableJob.refuseTableOptions(spec);
      if (collectives.policy().inForce()) {
        RowRules.check(
            collectives.policy(),
            (Shard) rows,
            Plugins.loss(spec).classifies(),
            spec.find(Options.CV).orElse(0L),
            spec.get(Options.INTERCEPT),
            workers);
      }
      return (Shard) rows;
    }
    OneHotAgreement.Encoded table =
        OneHotAgreement.run(
            spec, Plugins.loss(spec).classifies(), frame, collectives, memory, diagnostics::note);
    texts.putAll(TableJob.texts(table.encoding(), table.census()));
    encoding = Optional.of(table.encoding());
    spec = NamedOptions.resolve(spec, table.encoding());
    return table.shard();
  }

  private Outcome train(Shard shard, Workers workers) {
    boolean classifies = Plugins.loss(spec).classifies();
    Conflicts.check(spec, classifies);
    Survey survey = Survey.take(shard, classifies, spec, collectives, memory);
    Algorithm algorithm = Algorithms.choose(spec, survey);
    diagnostics.constant("rho", collectives.topology().rho());
    List<String> classNames =
        encoding.flatMap(Encoding::target).map(target -> target.levels().names()).orElse(List.of());
    LabelCodings.note(survey, classNames, host.network(), memory)
        .ifPresent(note -> texts.put(LabelCodings.NOTE, note));
    if (spec.has(Options.OFFSET) && survey.outputs() > 1 && spec.multinomial()) {
      diagnostics.note(
          "The offset is added to every class's score, which changes no multinomial probability.");
    }
    if (survey.indexBase() == 0 && !spec.has(Options.INDEX_BASE)) {
      diagnostics.note("The data uses index 0, so all of it is read as zero-based.");
    }
    FeatureSpace space =
        algorithm.holdsOwnFeatures()
            ? JobFeatures.own(shard, survey, collectives, memory)
            : FeatureSpace.common(JobFeatures.agree(spec, shard, survey, collectives, memory));
    Site site = new Site(spec, shard, survey, space, workers, trace::countRowGradients);
    SiteChecks.require(site, collectives, memory);
    Penalties.unusedIndices(site).ifPresent(diagnostics::note);
    double[] start = lastModel(site).start(collectives, WarmStart.of(site));
    TrainingSet sample = TrainingSet.whole(site, collectives, memory);
    if (spec.has(Options.CLASS_WEIGHT)) {
      tables.put("class_weights", sample.classWeights());
    }
    if (!spec.has(Options.CV)) {
      return fit(algorithm, site, sample, Strengths.of(spec, survey.rows()), start);
    }
    Selection selection =
        new CrossValidation(site, sample, algorithm, collectives, memory.scope("cv"))
            .run(start, classNames, host, trace::announce);
    tables.putAll(selection.tables());
    selection.notes().forEach(diagnostics::note);
    return fit(algorithm, site, sample, selection.best(), selection.start());
  }

  private Outcome fit(
      Algorithm algorithm, Site site, TrainingSet sample, Strengths strengths, double[] start) {
    Memory crossing = memory.scope("crossover");
    Crossover crossover = new Crossover(site, collectives, crossing);
    if (!crossover.taken()) {
      SolverContext context = context(sample, strengths, start);
      Fit fit = begin(algorithm, site, sample, context);
      if (!crossover.takesOver(fit, context, sample, host::safePoint)) {
        return finish(algorithm, site, sample, strengths, fit);
      }
      memory.scope(SOLVER).clear();
      memory.scope(FIT).clear();
    }
    Site common = crossover.site();
    TrainingSet again = TrainingSet.whole(common, collectives, crossing);
    Fit fit = begin(Crossover.METHOD, common, again, context(again, strengths, crossover.start()));
    return finish(Crossover.METHOD, common, again, strengths, fit);
  }

  private SolverContext context(TrainingSet sample, Strengths strengths, double[] start) {
    return sample.context(strengths, start, spec, collectives, memory.scope(SOLVER), diagnostics);
  }

  private Fit begin(Algorithm algorithm, Site site, TrainingSet sample, SolverContext context) {
    Fit fit = new Fit(algorithm, context, memory.scope(FIT), trace);
    lastModel(site).keep(() -> sample.toUserScale(fit.x()));
    return fit;
  }

  private Outcome finish(
      Algorithm algorithm, Site site, TrainingSet sample, Strengths strengths, Fit fit) {
    Fit.Result result = fit.run(host::safePoint);
    List<String> featureNames = encoding.map(Encoding::features).orElse(List.of());
    result
        .certificate()
        .degeneracy()
        .note(column -> site.featureName(column, featureNames))
        .ifPresent(diagnostics::note);
    if (result.status() == Outcome.Status.DIVERGED) {
      diagnostics.note(
          algorithm.name()
              + " diverged. Try features on a smaller scale"
              + (algorithm.parameters().isEmpty()
                  ? "."
                  : ", a smaller step or more gossip_rounds with --set, or --algorithm auto."));
    }
    Survey survey = site.survey();
    FeatureRows model =
        site.space()
            .whole(collectives, sample.toUserScale(result.certificate().w()), survey.outputs());
    WholeModel whole = new WholeModel(spec, survey, model.ids(), strengths);
    return new Outcome(
        result.status(),
        whole.weights(model.numbers()),
        survey.labels(),
        survey.indexBase(),
        whole.objective(result.certificate().objective()),
        result.certificate().gap(),
        collectives.rounds(),
        collectives.bytesSent(),
        trace.rowGradients(),
        survey.rowsByAgent(),
        parameters(strengths),
        diagnostics.constants(),
        tables,
        texts,
        diagnostics.notes(),
        trace.rows().stream().map(whole::progress).toList());
  }

  private LastModel lastModel(Site site) {
    return new LastModel(site, encoding, memory.scope("last-model"));
  }

  private Map<String, Double> parameters(Strengths strengths) {
    Map<String, Double> used = new TreeMap<>(Map.of("l2", strengths.l2(), "l1", strengths.l1()));
    if (spec.has(Options.GROUP_LASSO)) {
      used.put("group_lasso", strengths.groupLasso());
    }
    return used;
  }
}
