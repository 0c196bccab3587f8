package io.dcatalyst.engine.collective;

import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.shard.FeatureIds;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.Network;

/**
 * A job's only way to the other agents. All must make the same calls in the same order. Gossip
 * leaves them close; everything else leaves them the same bits.
 *
 * <p>Each call says what it discloses. The calls that end in -ing only prepare an exchange, so that
 * several can share their rounds in {@link #run}; the others run one at once.
 */
public interface Collectives {
  /** {@code memory} keeps the counts of rounds and bytes. */
  static Collectives over(Network network, Memory memory) {
    return new GraphCollectives(network, memory);
  }

  int id();

  Topology topology();

  long rounds();

  long bytesSent();

  /** The most rounds that a sum takes. */
  int sumRounds();

  /** Replaces the vector with its sum over all agents. */
  Exchange summing(Disclosure what, double[] vector);

  /** As {@link #summing}, for a job of few sums, where a round is dearer than some more bytes. */
  default Exchange summingSoon(Disclosure what, double[] vector) {
    return summing(what, vector);
  }

  /** Replaces the vector v with p(W)·v. */
  Exchange gossiping(Disclosure what, Polynomial polynomial, double[] vector);

  /** Replaces the vector with that of the agent at the graph's centre. */
  Exchange broadcasting(Disclosure what, double[] vector);

  /** Shows every agent's short record to all. A sum tells them less, so prefer one. */
  Gathering gathering(Disclosure what, double... record);

  /** Finds the union of all agents' ids, unless it has more than {@code most}. */
  IdUnion uniting(Disclosure what, FeatureIds ids, int most);

  /**
   * Learns which of this agent's features others have too, for sums over those alone. It takes the
   * rounds of a sum, unless {@code memory} has the answer.
   */
  Overlap overlap(FeatureIds own, Memory memory);

  /**
   * Replaces {@code width} numbers for each of this agent's features with their sums over the
   * agents that have it. Numbers after those, such as an intercept's, are summed over all.
   */
  Exchange summing(Disclosure what, Overlap overlap, double[] vector, int width);

  /**
   * As the sum over an overlap, to three digits and in a third of the bytes. What rounding leaves
   * out is kept in {@code errors}, of length {@link Overlap#carried}, and joins the next sum.
   */
  Exchange summingRounded(
      Disclosure what, Overlap overlap, double[] vector, int width, double[] errors);

  /** All agents' rows that are not zero. Agents that share a feature must have the same row. */
  FeatureRows unite(Disclosure what, FeatureRows own);

  /** Runs exchanges side by side, in as many rounds as the longest needs. */
  void run(Exchange... exchanges);

  default int size() {
    return topology().size();
  }

  default void sum(Disclosure what, double[] vector) {
    run(summing(what, vector));
  }

  default void mean(Disclosure what, double[] vector) {
    sum(what, vector);
    Kernels.scale(1.0 / size(), vector);
  }

  /** A copy of the vector of the agent at the graph's centre. */
  default double[] broadcast(Disclosure what, double[] vector) {
    double[] copy = vector.clone();
    run(broadcasting(what, copy));
    return copy;
  }

  default Gathering gather(Disclosure what, double... record) {
    Gathering gathering = gathering(what, record);
    run(gathering);
    return gathering;
  }

  default double max(Disclosure what, double value) {
    return gather(what, value).max(0);
  }
}
