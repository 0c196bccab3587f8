package io.dcatalyst.launcher.experiment;

import static io.dcatalyst.launcher.experiment.ExperimentNumbers.count;
import static io.dcatalyst.launcher.experiment.ExperimentNumbers.small;

import io.dcatalyst.launcher.experiment.Curve.Cost;
import io.dcatalyst.launcher.experiment.Curve.Point;
import io.dcatalyst.launcher.report.Page;
import io.dcatalyst.launcher.report.Plot;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** One experiment's page: its plots, and the paper's claims beside what was measured. */
final class ExperimentPage {
  /** A printed constant holds if ours is this close, or rounds to it. */
  private static final double CLOSE = 0.01;

  private final Page page;
  private final List<String> claims = new ArrayList<>();
  private String condition = "";

  ExperimentPage(Page page) {
    this.page = page;
  }

  Page page() {
    return page;
  }

  /** Begins one of several problems. The claims that follow name it. */
  void section(String problem) {
    page.heading("With " + problem);
    condition = "with " + problem + ", ";
  }

  /** The error against both costs, and where each curve ended. */
  void curves(ExperimentContext.Trial trial, List<Curve> curves) {
    boolean convex = !trial.objective().stronglyConvex();
    // The optimum is not known well enough to measure errors far below the target.
    double floor = trial.target() / 100;
    String error = convex ? "mean of u(x_i) − u*" : "mean of ‖x_i − x*‖²";
    Plot byRounds = new Plot("Communication", Cost.ROUNDS.unit, error).logY();
    Plot byPasses = new Plot("Computation", Cost.PASSES.unit, error).logX().logY();
    Plot envelope = new Plot("The theory's measure", Cost.ROUNDS.unit, "Moreau envelope").logY();
    List<List<String>> table = new ArrayList<>();
    table.add(
        List.of(
            "method", "last error", "iterations", "rounds", "passes", "MB sent", "CPU s", "--set"));
    for (Curve curve : curves) {
      double[] errors =
          curve.column(p -> p.error() < 1e3 ? Math.max(floor, p.error()) : Double.NaN);
      byRounds.curve(curve.label(), curve.column(Cost.ROUNDS::of), errors);
      byPasses.curve(curve.label(), curve.column(Cost.PASSES::of), errors);
      envelope.curve(curve.label(), curve.column(Cost.ROUNDS::of), curve.column(Point::moreau));
      table.add(row(curve, floor));
    }
    if (convex) {
      page.plots(byRounds.logX(), byPasses).plots(envelope.logX());
    } else {
      page.plots(byRounds, byPasses);
    }
    page.table(table)
        .paragraph(
            "The curves leave out the %s rounds and %s passes in which the agents worked out the"
                    .formatted(
                        count(trial.constant("set_up_rounds")),
                        count(trial.constant("set_up_passes")))
                + " constants, which the paper takes as given; auto needs none of them. Passes count"
                + " gradients only, so they omit the Hessians of auto: see the processor time.");
  }

  private static List<String> row(Curve curve, double floor) {
    Point last = curve.last();
    String error = last.error() < floor ? "below " + small(floor) : small(last.error());
    return List.of(
        curve.label(),
        curve.diverged() ? "diverged" : error,
        count((double) last.steps()),
        count((double) last.rounds()),
        count(last.passes()),
        count((double) last.bytes() / 1e6),
        count(last.seconds()),
        curve.overrides());
  }

  /** Both texts also go to a terminal, so they keep to ASCII. */
  void claim(String statement, String measured, boolean holds) {
    claims.add(
        (holds ? "Holds: " : "FAILS: ") + condition + statement + ". Measured: " + measured + ".");
  }

  /** A constant, as the paper prints it. */
  void constant(String name, String printed, double measured) {
    BigDecimal value = new BigDecimal(printed);
    double slack = Math.max(CLOSE * value.doubleValue(), value.ulp().doubleValue() / 2);
    boolean holds = Math.abs(measured - value.doubleValue()) <= slack;
    claim(name + " = " + printed, ExperimentNumbers.constant(measured), holds);
  }

  /** At a linear rate, the last three digits cost no more than the three before. */
  void claimLinear(ExperimentContext.Trial trial, Curve curve) {
    double middle = curve.costTo(1e3 * trial.target(), Cost.ROUNDS);
    double ratio =
        (curve.costTo(trial.target(), Cost.ROUNDS) - middle)
            / (middle - curve.costTo(1e6 * trial.target(), Cost.ROUNDS));
    claim(
        curve.label() + " converges linearly",
        "the last three digits take " + count(ratio) + " times the rounds of the three before",
        ratio < 1.5);
  }

  /** At a linear rate, the exponent would be four times as steep four times as late. */
  void claimSublinear(Curve curve) {
    double early = curve.exponent(1 / 16.0, 1 / 4.0);
    double late = curve.exponent(1 / 4.0, 1);
    claim(
        curve.label() + " converges sublinearly",
        "the error's exponent in rounds is %s, then %s"
            .formatted(ExperimentNumbers.twoPlaces(early), ExperimentNumbers.twoPlaces(late)),
        late < 0 && late > 3 * early);
  }

  void claimCheaper(ExperimentContext.Trial trial, Curve cheaper, Curve dearer, Cost cost) {
    String statement = cheaper.label() + " needs fewer " + cost.unit + " than " + dearer.label();
    if (cheaper.diverged() || dearer.diverged()) {
      Curve failed = cheaper.diverged() ? cheaper : dearer;
      claim(statement, failed.label() + " diverged", !cheaper.diverged());
      return;
    }
    double level = trial.sharedLevel(cheaper, dearer);
    double first = cheaper.costTo(level, cost);
    double second = dearer.costTo(level, cost);
    String measured = "%s against %s, to %s".formatted(count(first), count(second), small(level));
    claim(statement, measured, first < second);
  }

  /** Ends the page, and returns a line for each claim. */
  List<String> conclude() {
    page.heading("The paper's claims").list(claims);
    return claims;
  }
}
