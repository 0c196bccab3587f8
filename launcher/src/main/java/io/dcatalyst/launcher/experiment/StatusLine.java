package io.dcatalyst.launcher.experiment;

import static io.dcatalyst.launcher.experiment.ExperimentNumbers.count;
import static io.dcatalyst.launcher.experiment.ExperimentNumbers.small;

import io.dcatalyst.launcher.experiment.Curve.Point;
import java.io.PrintWriter;

/** An experiment's progress: a line for each finished curve, and on a terminal a bar. */
final class StatusLine implements AutoCloseable {
  private static final int BAR_WIDTH = 20;
  private static final int LINE_WIDTH = 79;

  private final PrintWriter err;
  private final boolean terminal;
  private final String experiment;

  StatusLine(PrintWriter err, boolean terminal, String experiment) {
    this.err = err;
    this.terminal = terminal;
    this.experiment = experiment;
  }

  void show(MethodSetting method, Point point, Budget budget) {
    double spent =
        Math.max(
            (double) point.rounds() / (double) budget.rounds(), point.passes() / budget.passes());
    double digits = Math.log(point.error()) / Math.log(budget.error());
    show(method.label() + ", error " + small(point.error()), Math.max(spent, digits));
  }

  void show(String task, double share) {
    int filled = (int) (Math.min(1, share) * BAR_WIDTH);
    draw("[" + "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled) + "] " + task);
  }

  void finished(Curve curve) {
    close();
    Point last = curve.last();
    err.printf(
        "%s: %s: error %s after %s rounds and %s passes%n",
        experiment,
        curve.label(),
        small(Math.max(0, last.error())),
        count((double) last.rounds()),
        count(last.passes()));
    err.flush();
  }

  private void draw(String text) {
    if (terminal) {
      err.print((text + " ".repeat(LINE_WIDTH)).substring(0, LINE_WIDTH) + "\r");
      err.flush();
    }
  }

  @Override
  public void close() {
    draw("");
  }
}
