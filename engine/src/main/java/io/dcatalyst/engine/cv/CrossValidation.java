package io.dcatalyst.engine.cv;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Multiplexer;
import io.dcatalyst.engine.fit.Fit;
import io.dcatalyst.engine.fit.Trace;
import io.dcatalyst.engine.host.Host;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.prepare.Site;
import io.dcatalyst.engine.prepare.Strengths;
import io.dcatalyst.engine.prepare.TrainingSet;
import io.dcatalyst.engine.solver.Algorithm;
import io.dcatalyst.engine.solver.Diagnostics;
import io.dcatalyst.engine.solver.SolverContext;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/** Fits every candidate on every fold, each to its own certificate, and chooses the best. */
public final class CrossValidation {
  private final Site site;
  private final Algorithm algorithm;
  private final Collectives collectives;
  private final Memory memory;
  private final Folds folds;
  private final List<Strengths> candidates;
  private final FoldPlan plan;
  private final HeldOutScores scores;

  /** The job's, with one fit's share of the rounds. Half of them are left for the refit. */
  private final TrainingSpec perFit;

  public CrossValidation(
      Site site, TrainingSet whole, Algorithm algorithm, Collectives collectives, Memory memory) {
    this.site = site;
    this.algorithm = algorithm;
    this.collectives = collectives;
    this.memory = memory;
    folds = Folds.agree(site, collectives, memory);
    candidates = new Grid(site, whole, collectives, memory).candidates();
    plan = FoldPlan.of(site, candidates.size(), folds.count());
    scores = new HeldOutScores(site, candidates, folds.count(), memory.scope("scores"));
    long share = site.spec().get(Options.MAX_ROUNDS) / 2 / plan.depth();
    perFit = site.spec().with(Options.MAX_ROUNDS, Math.max(1, share));
  }

  /**
   * Runs all fits from a start on the user's scale.
   *
   * @param classNames for the notes; none unless the classes are a table's
   * @param progress hears the largest gap among the fits under way
   */
  public Selection run(
      double[] start, List<String> classNames, Host host, DoubleConsumer progress) {
    memory.onceDo(
        "fits",
        () -> {
          List<Consumer<Host>> programs =
              IntStream.range(0, plan.lanes())
                  .<Consumer<Host>>mapToObj(lane -> own -> runLane(lane, start, own))
                  .toList();
          new Multiplexer(host, collectives, memory.scope("lanes"), progress).run(programs);
          scores.addUp(collectives, new ConfinedClasses(site, folds));
        });
    int best = scores.best();
    double[] refitStart =
        memory.once(
            "refit-start",
            () -> keepsModels() && scores.complete() ? meanModel(best) : start.clone());
    memory.scope("models").clear();
    return new Selection(
        candidates.get(best), refitStart, scores.tables(), scores.notes(classNames));
  }

  private void runLane(int lane, double[] start, Host host) {
    Memory.Cell task = host.memory().cell("task", lane);
    for (; task.count() < plan.tasks(); task.add(plan.lanes())) {
      Memory scope = host.memory().scope("chain");
      int number = (int) task.count();
      runChain(number / folds.count(), number % folds.count(), start, host, scope);
      scope.clear();
    }
  }

  private void runChain(int chain, int fold, double[] start, Host host, Memory scope) {
    Collectives laneCollectives = Collectives.over(host.network(), scope.scope("peers"));
    TrainingSet sample =
        TrainingSet.of(
            site, row -> folds.of(row) != fold, folds.trainingRows(fold), laneCollectives, scope);
    double[] w = scope.once("w", start::clone);
    Memory.Cell next = scope.cell("next", plan.first(chain));
    for (; next.count() < plan.first(chain + 1); next.add(1)) {
      int candidate = (int) next.count();
      Strengths strengths = onFold(candidates.get(candidate), sample);
      Fit.Result result = fit(sample, strengths, w, host, scope.scope("fit"));
      double[] x = result.certificate().w();

      scores.record(candidate, result, sample.term(row -> folds.of(row) == fold));
      if (result.status() != Outcome.Status.DIVERGED) {
        Kernels.copy(sample.toUserScale(x), w);
      }
      if (keepsModels()) {
        double[] mean = meanModel(candidate);
        for (int i = 0; i < w.length; i++) {
          mean[i] += w[i] / folds.count();
        }
      }
      scope.scope("fit").clear();
    }
  }

  private Fit.Result fit(
      TrainingSet sample, Strengths strengths, double[] w, Host host, Memory scope) {
    Collectives own = Collectives.over(host.network(), scope.scope("peers"));
    SolverContext context =
        sample.context(strengths, w, perFit, own, scope.scope("solver"), new Diagnostics());
    Trace trace = new Trace(host, own, scope.scope("trace"));
    return new Fit(algorithm, context, scope.scope("fit"), trace).run(host::safePoint);
  }

  /** As in LIBLINEAR, it is C that stays the same on fewer rows, when C was given. */
  private Strengths onFold(Strengths strengths, TrainingSet sample) {
    if (!site.spec().has(Options.C)) {
      return strengths;
    }
    double l2 = strengths.l2() * (double) site.survey().rows() / (double) sample.rows();
    return new Strengths(l2, strengths.l1(), strengths.groupLasso());
  }

  private boolean keepsModels() {
    return candidates.size() * site.longestModel() <= FoldPlan.MOST_NUMBERS / 2;
  }

  /** Over the folds. It lies very near the model of all rows, so the refit starts there. */
  private double[] meanModel(int candidate) {
    return memory.scope("models").vector(Integer.toString(candidate), site.layout().dimension());
  }
}
