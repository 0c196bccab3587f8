package io.dcatalyst.engine.collective;

import io.dcatalyst.common.shard.FeatureIds;
import java.util.Arrays;
import java.util.Optional;

/**
 * Floods ids, in as many rounds as the graph's diameter. Each round a neighbour is sent those that
 * it is not known to have, so an id crosses an edge at most once each way. An agent that knows too
 * many says just that, and then so does everyone.
 */
public final class IdUnion extends Exchange {
  /** No list of ids begins with a zero byte. */
  private static final double[] TOO_MANY = {0};

  private final int rounds;
  private final int most;
  private final double[][] outgoing;
  private FeatureIds known;
  private boolean tooMany;

  IdUnion(int rounds, int degree, FeatureIds own, int most) {
    this.rounds = rounds;
    this.most = most;
    known = own;
    tooMany = own.size() > most;
    outgoing = new double[degree][];
    Arrays.fill(outgoing, tooMany ? TOO_MANY : own.packed());
  }

  @Override
  int rounds() {
    return rounds;
  }

  @Override
  double[] send(int round, int link) {
    return outgoing[link];
  }

  @Override
  void receive(int round, double[][] fromLinks) {
    if (tooMany) {
      Arrays.fill(outgoing, NOTHING);
      return;
    }
    FeatureIds before = known;
    FeatureIds[] heard = new FeatureIds[fromLinks.length];
    for (int link = 0; link < heard.length; link++) {
      heard[link] = FeatureIds.unpack(fromLinks[link]);
      known = known.union(heard[link]);
      tooMany |= Arrays.equals(fromLinks[link], TOO_MANY) || known.size() > most;
    }
    if (round + 1 < rounds) {
      FeatureIds news = known.minus(before);
      Arrays.setAll(outgoing, link -> tooMany ? TOO_MANY : news.minus(heard[link]).packed());
    }
  }

  /** Once the flood has run; empty if there are too many. */
  public Optional<FeatureIds> ids() {
    return tooMany ? Optional.empty() : Optional.of(known);
  }
}
