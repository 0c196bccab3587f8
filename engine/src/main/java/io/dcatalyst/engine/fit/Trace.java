package io.dcatalyst.engine.fit;

import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Host;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.Progress;
import java.util.ArrayList;
import java.util.List;

/** A job's progress: told to the host as it happens, and kept with the state for the outcome. */
public final class Trace {
  private static final int FIELDS = 7;
  private static final int PAGE = 128;

  /** Up to here every iteration is kept; then ever fewer, so that the trace stays bounded. */
  private static final int KEPT_WHOLE = 100_000;

  private final Host host;
  private final Collectives collectives;
  private final Memory memory;
  private final Memory.Cell iterations;
  private final Memory.Cell kept;
  private final Memory.Cell seconds;
  private final Memory.Cell rowGradients;
  private long lastNanos = System.nanoTime();

  public Trace(Host host, Collectives collectives, Memory memory) {
    this.host = host;
    this.collectives = collectives;
    this.memory = memory;
    iterations = memory.cell("iterations", 0);
    kept = memory.cell("kept", 0);
    seconds = memory.cell("seconds", 0);
    rowGradients = memory.cell("row-gradients", 0);
  }

  public void countRowGradients(long count) {
    rowGradients.add((double) count);
  }

  public long rowGradients() {
    return rowGradients.count();
  }

  /** Tells the host of work that is no iteration of the final fit, and keeps no row for it. */
  public void announce(double gap) {
    host.report(progress(now(Double.NaN, gap), 0));
  }

  private double[] now(double objective, double gap) {
    long now = System.nanoTime();
    seconds.add((double) (now - lastNanos) / 1e9);
    lastNanos = now;
    return new double[] {
      iterations.get(),
      (double) collectives.rounds(),
      (double) collectives.bytesSent(),
      rowGradients.get(),
      seconds.get(),
      objective,
      gap
    };
  }

  /** Records one outer iteration. */
  void record(double objective, double gap, boolean last) {
    iterations.add(1);
    double[] row = now(objective, gap);
    host.report(progress(row, 0));
    long stride = kept.count() < KEPT_WHOLE ? 1 : iterations.count() / 1000;
    if (last || iterations.count() % Long.highestOneBit(stride) == 0) {
      System.arraycopy(row, 0, page(kept.count()), (int) (kept.count() % PAGE) * FIELDS, FIELDS);
      kept.add(1);
    }
  }

  public List<Progress> rows() {
    List<Progress> rows = new ArrayList<>();
    for (long row = 0; row < kept.count(); row++) {
      rows.add(progress(page(row), (int) (row % PAGE) * FIELDS));
    }
    return rows;
  }

  private double[] page(long row) {
    return memory.vector("page-" + row / PAGE, PAGE * FIELDS);
  }

  private static Progress progress(double[] fields, int at) {
    return new Progress(
        (long) fields[at],
        (long) fields[at + 1],
        (long) fields[at + 2],
        (long) fields[at + 3],
        fields[at + 4],
        fields[at + 5],
        fields[at + 6]);
  }
}
