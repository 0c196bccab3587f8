package io.dcatalyst.engine.cv;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.Loss;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.fit.Fit;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.plugin.Plugins;
import io.dcatalyst.engine.prepare.Site;
import io.dcatalyst.engine.prepare.Strengths;
import io.dcatalyst.engine.prepare.Survey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The held-out scores. Each agent scores its own rows, and only three sums a candidate leave it.
 */
final class HeldOutScores {
  // A candidate's sums over held-out rows, each row with its class's weight.
  private static final int WEIGHT = 0;
  private static final int LOSS = 1;
  private static final int ERROR = 2;
  private static final int FIELDS = 3;

  private final Site site;
  private final Loss loss;
  private final List<Strengths> candidates;
  private final int folds;
  private final double[] sums;

  /** By class, this agent's part of the sums, until it is known which classes count. */
  private final Memory byClass;

  private final Memory memory;
  private final double[] worstGaps;
  private final Memory.Cell unfinished;

  HeldOutScores(Site site, List<Strengths> candidates, int folds, Memory memory) {
    this.site = site;
    loss = Plugins.loss(site.spec());
    this.candidates = candidates;
    this.folds = folds;
    sums = memory.vector("sums", FIELDS * candidates.size());
    this.memory = memory;
    byClass = memory.scope("classes");
    worstGaps = memory.vector("gaps", candidates.size());
    unfinished = memory.cell("unfinished", 0);
  }

  void record(int candidate, Fit.Result result, DataTerm heldOut) {
    double[] scores = heldOut.scores(result.certificate().w());
    int outputs = site.layout().outputs();
    double[][] parts = IntStream.range(0, classes()).mapToObj(this::part).toArray(double[][]::new);
    int at = FIELDS * candidate;
    for (int row = 0; row < heldOut.rows(); row++) {
      double weight = heldOut.weights()[row];
      if (weight > 0) {
        double[] part = parts[site.classOf(row)];
        double[] own = Arrays.copyOfRange(scores, row * outputs, (row + 1) * outputs);
        part[at + WEIGHT] += weight;
        part[at + ERROR] += weight * error(scores, row, heldOut.targets()[row]);
        part[at + LOSS] +=
            heldOut.loss().evaluate(own, 1, heldOut.targets(), heldOut.weights(), row);
      }
    }
    double gap = result.certificate().gap();
    worstGaps[candidate] = Math.max(worstGaps[candidate], gap);
    unfinished.add(result.status() == Outcome.Status.CONVERGED ? 0 : 1);
  }

  /** 1 for a wrong class, or the square of a regression's error. */
  private double error(double[] scores, int row, double target) {
    int classes = site.survey().labels().length;
    if (classes == 0) {
      double error = loss.mean(scores[row]) - target;
      return error * error;
    }
    if (classes == 2) {
      return (scores[row] > 0) == (target > 0) ? 0 : 1;
    }
    int best = 0;
    for (int k = 1; k < classes; k++) {
      best = scores[row * classes + k] > scores[row * classes + best] ? k : best;
    }
    return best == target ? 0 : 1;
  }

  private int classes() {
    return Math.max(1, site.survey().labels().length);
  }

  private double[] part(int k) {
    return byClass.vector(Integer.toString(k), sums.length);
  }

  /** Once, after the last fit. It takes a second sum only if a class must be left out. */
  void addUp(Collectives collectives, ConfinedClasses confined) {
    double[] total = ownSumsWithout(new int[0]);
    collectives.run(
        collectives.summing(Disclosure.FOLD_SCORES, total), confined.summing(collectives));
    int[] leftOut = confined.found();
    if (leftOut.length > 0) {
      total = ownSumsWithout(leftOut);
      collectives.sum(Disclosure.FOLD_SCORES, total);
      memory.once(
          "left-out",
          () -> Arrays.stream(leftOut).mapToDouble(k -> site.survey().labels()[k]).toArray());
    }
    Kernels.copy(total, sums);
    byClass.clear();
  }

  /** A checkpoint of release 0.1.0 has its earlier fits' scores in the sums already. */
  private double[] ownSumsWithout(int[] leftOut) {
    double[] own = sums.clone();
    for (int k = 0; k < classes(); k++) {
      if (Arrays.binarySearch(leftOut, k) < 0) {
        Kernels.axpy(1, part(k), own);
      }
    }
    return own;
  }

  /** Whether every fold was trained on every class. */
  boolean complete() {
    return memory.find("left-out").isEmpty();
  }

  private double loss(int candidate) {
    return sums[FIELDS * candidate + LOSS] / sums[FIELDS * candidate + WEIGHT];
  }

  /** The share of wrong classes, or the root of the mean squared error. */
  private double error(int candidate) {
    double mean = sums[FIELDS * candidate + ERROR] / sums[FIELDS * candidate + WEIGHT];
    return site.survey().labels().length == 0 ? Math.sqrt(mean) : mean;
  }

  /** Of equals, the first, which has the strongest penalty. */
  int best() {
    Comparator<Integer> byLoss = Comparator.comparingDouble(this::loss);
    boolean byError = site.spec().find(Options.CV_SCORE).orElse("loss").equals("error");
    return IntStream.range(0, candidates.size())
        .boxed()
        .min(
            byError
                ? Comparator.<Integer>comparingDouble(this::error).thenComparing(byLoss)
                : byLoss)
        .orElseThrow();
  }

  Map<String, double[]> tables() {
    Map<String, double[]> tables = new TreeMap<>();
    tables.put("cv.l2", strengths(Strengths::l2));
    tables.put("cv.l1", strengths(Strengths::l1));
    if (site.spec().has(Options.GROUP_LASSO)) {
      tables.put("cv.group_lasso", strengths(Strengths::groupLasso));
    }
    tables.put("cv.score", column(this::loss));
    tables.put("cv.error", column(this::error));
    tables.put("cv.gap", worstGaps.clone());
    return tables;
  }

  private double[] strengths(ToDoubleFunction<Strengths> which) {
    return candidates.stream().mapToDouble(which).toArray();
  }

  private double[] column(IntToDoubleFunction value) {
    return IntStream.range(0, candidates.size()).mapToDouble(value).toArray();
  }

  List<String> notes(List<String> classNames) {
    List<String> notes = new ArrayList<>();
    if (unfinished.count() > 0) {
      notes.add(
          unfinished.count()
              + " of the "
              + folds * candidates.size()
              + " fits of the cross-validation stopped short of --tol, so their scores are"
              + " approximate. Together they may use half of --max-rounds.");
    }
    memory
        .find("left-out")
        .ifPresent(
            labels ->
                notes.add(
                    "The cross-validation's scores leave out the rows with "
                        + Survey.describe(labels, classNames)
                        + ", since one fold holds all the rows of such a class and is trained without any."));
    noteEdge("l2", Strengths::l2, notes);
    noteEdge("l1", Strengths::l1, notes);
    noteEdge("group lasso", Strengths::groupLasso, notes);
    return notes;
  }

  private void noteEdge(String name, ToDoubleFunction<Strengths> which, List<String> notes) {
    double[] tried = Arrays.stream(strengths(which)).distinct().sorted().toArray();
    double chosen = which.applyAsDouble(candidates.get(best()));
    if (tried.length > 2
        && chosen > 0
        && (chosen == tried[0] || chosen == tried[tried.length - 1])) {
      notes.add(
          "The best "
              + name
              + " is the "
              + (chosen == tried[0] ? "weakest" : "strongest")
              + " that was tried; one beyond it may be better still.");
    }
  }
}
