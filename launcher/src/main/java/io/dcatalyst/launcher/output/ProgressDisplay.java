package io.dcatalyst.launcher.output;

import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.engine.host.Progress;
import io.dcatalyst.launcher.run.TrainListener;
import java.io.PrintWriter;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** Shows a run as a bar on a terminal, and elsewhere as lines that get rarer with time. */
public final class ProgressDisplay implements TrainListener, AutoCloseable {
  private static final int BAR_WIDTH = 24;
  private static final long LEAST_GAP_NANOS = TimeUnit.SECONDS.toNanos(2);
  private static final long MOST_GAP_NANOS = TimeUnit.MINUTES.toNanos(1);

  private final PrintWriter err;
  private final boolean terminal;
  private final double tolerance;
  private final long startNanos = System.nanoTime();
  private final Set<String> shown = new HashSet<>();
  private long nextLineNanos = startNanos;
  private int barLength;

  public ProgressDisplay(PrintWriter err, boolean terminal, double tolerance) {
    this.err = err;
    this.terminal = terminal;
    this.tolerance = tolerance;
  }

  /** Java cannot tell for standard error alone, so the start script says. */
  public static boolean onTerminal() {
    return Boolean.getBoolean("dcatalyst.terminal");
  }

  @Override
  public void loaded(String jobId, int agents, long rows) {
    line(
        "job "
            + jobId
            + ": "
            + (rows < 0 ? "" : Summary.count(rows) + " rows ")
            + "on "
            + agents
            + (agents == 1 ? " agent" : " agents"));
  }

  @Override
  public void progress(Progress progress) {
    String text =
        "round "
            + Summary.count(progress.rounds())
            + (Double.isFinite(progress.objective())
                ? ", objective " + Decimals.significant(progress.objective(), 8)
                : "")
            + (Double.isFinite(progress.gap()) ? ", gap " + Summary.small(progress.gap()) : "");
    long now = System.nanoTime();
    if (terminal) {
      draw(bar(progress.gap()) + " " + text);
    } else if (now >= nextLineNanos) {
      nextLineNanos =
          now + Math.min(MOST_GAP_NANOS, Math.max(LEAST_GAP_NANOS, (now - startNanos) / 4));
      line(text);
    }
  }

  /** The share of the digits from a gap of 1 down to the tolerance. */
  private String bar(double gap) {
    double share = gap < 1 ? Math.min(1, Math.log(gap) / Math.log(tolerance)) : 0;
    int filled = (int) (share * BAR_WIDTH);
    return "[" + "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled) + "]";
  }

  @Override
  public void event(String sentence) {
    shown.add(sentence);
    line("note: " + sentence);
  }

  /** Shows a note, unless it has been shown as it came. */
  public void note(String sentence) {
    if (!shown.contains(sentence)) {
      event(sentence);
    }
  }

  private void line(String text) {
    close();
    err.println(text);
    err.flush();
  }

  private void draw(String text) {
    err.print("\r" + text + " ".repeat(Math.max(0, barLength - text.length())));
    err.flush();
    barLength = text.length();
  }

  /** Takes the bar away. */
  @Override
  public void close() {
    if (barLength > 0) {
      draw("");
      err.print('\r');
      err.flush();
    }
  }
}
