package io.dcatalyst.engine.cv;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.prepare.Site;
import java.util.Arrays;
import java.util.Random;

/**
 * Which fold holds out which of an agent's rows. Unless they come in groups, the rows are shuffled,
 * ordered by class and dealt out in turn, each agent going on where the one before it stopped. So
 * folds are stratified, and their sizes are known everywhere without a round.
 */
public final class Folds {
  private final int[] foldOfRow;

  /** By fold, the rows of all agents. */
  private final long[] sizes;

  Folds(int[] foldOfRow, long[] sizes) {
    this.foldOfRow = foldOfRow;
    this.sizes = sizes;
  }

  static Folds agree(Site site, Collectives collectives, Memory memory) {
    int count = Math.toIntExact(site.spec().get(Options.CV));
    Folds folds =
        site.attributes()
            .groups()
            .map(
                groups ->
                    new GroupedFolds(groups, count, site.spec().get(Options.SEED))
                        .agree(collectives, memory))
            .orElseGet(() -> new Folds(site, collectives.id()));
    long[] here = new long[count];
    for (int row = 0; row < site.rows(); row++) {
      here[folds.of(row)] += site.attributes().weight(row) > 0 ? 1 : 0;
    }
    Arrays.stream(here).filter(rows -> rows > 0).forEach(collectives.policy()::requireFold);
    return folds;
  }

  public Folds(Site site, int agent) {
    int count = Math.toIntExact(site.spec().get(Options.CV));
    long rows = site.survey().rows();
    if (count > rows) {
      throw new InputException("--cv " + count + ": the data has only " + rows + " rows");
    }
    sizes = new long[count];
    Arrays.setAll(sizes, fold -> rows / count + (fold < rows % count ? 1 : 0));
    int[] shuffled = shuffled(site.rows(), site.spec().get(Options.SEED), agent);
    long[] next = new long[site.survey().labels().length + 2];
    next[0] = Arrays.stream(site.survey().rowsByAgent(), 0, agent).sum();
    for (int row : shuffled) {
      next[site.classOf(row) + 1]++;
    }
    for (int k = 1; k < next.length; k++) {
      next[k] += next[k - 1];
    }
    foldOfRow = new int[shuffled.length];
    for (int row : shuffled) {
      foldOfRow[row] = (int) (next[site.classOf(row)]++ % count);
    }
  }

  private static int[] shuffled(int rows, long seed, int agent) {
    // Random's sequence is part of its specification, so folds outlast a change of Java.
    Random random = new Random((seed * 0x9E3779B97F4A7C15L + agent + 1) * 0xBF58476D1CE4E5B9L);
    int[] order = new int[rows];
    for (int row = 0; row < rows; row++) {
      int place = random.nextInt(row + 1);
      order[row] = order[place];
      order[place] = row;
    }
    return order;
  }

  int count() {
    return sizes.length;
  }

  public int of(int row) {
    return foldOfRow[row];
  }

  /** The rows of all agents that lie outside a fold. */
  long trainingRows(int fold) {
    return Arrays.stream(sizes).sum() - sizes[fold];
  }
}
