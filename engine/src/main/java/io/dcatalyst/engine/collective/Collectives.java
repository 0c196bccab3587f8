package io.dcatalyst.engine.collective;

import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.shard.FeatureIds;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.Network;
import io.dcatalyst.engine.policy.Policy;

/**
 * A job's only way to the other agents. All must make the same calls in the same order. Gossip
 * leaves them close; everything else leaves them the same bits.
 *
 * <p>Each call says what it discloses. The calls that end in -ing only prepare an exchange, so that
 * several can share their rounds in {@link #run}; the others run one at once.
 *
 * <p>On a network with masks, every call is made of masked sums, so a method needs no code for
 * that. It must only not send what stands for one agent alone: a sum to which the others add
 * nothing of their own, or a known number in place of a term that it lacks. NaN is safe for that.
 */
public interface Collectives {
  /** {@code memory} keeps the counts of rounds and bytes. */
  static Collectives over(Network network, Memory memory) {
    return network
        .masks()
        .<Collectives>map(masks -> new MaskedCollectives(network, masks, memory))
        .orElseGet(() -> new GraphCollectives(network, memory));
  }

  int id();

  /** The graph that gossip acts on. Under masks it is complete, whatever the links are. */
  Topology topology();

  /** Whether agents learn only totals. */
  boolean masked();

  /** This site's; the others' may differ. */
  Policy policy();

  long rounds();

  /**
   * A clock for decisions on when to do something. It counts rounds, but under masks sums, so that
   * no result depends on the links.
   */
  default long ticks() {
    return rounds();
  }

  /** The {@link #ticks} in a multiple of {@link #sumRounds}. */
  default int ticksOf(int rounds) {
    return rounds;
  }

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

  /**
   * Replaces the vector with that of the agent at the graph's centre; under masks, with the mean.
   */
  Exchange broadcasting(Disclosure what, double[] vector);

  /** Each field's largest over the agents. Under masks it is rounded up, by a sixteenth at most. */
  double[] maxima(Disclosure what, double... record);

  /**
   * Shows every agent's short record to all. Masks allow it only for what is {@link
   * Disclosure#clear}.
   */
  Gathering gathering(Disclosure what, double... record);

  /**
   * Finds the union of all agents' ids, unless it has more than {@code most} or there are masks.
   */
  IdUnion uniting(Disclosure what, FeatureIds ids, int most);

  /** The union of all agents' ids, none of which is above {@code highest}. */
  default FeatureIds union(Disclosure what, FeatureIds ids, int highest) {
    IdUnion union = uniting(what, ids, Integer.MAX_VALUE);
    run(union);
    return union.ids().orElseThrow();
  }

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

  /** A copy of what {@link #broadcasting} gives. */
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
    return maxima(what, value)[0];
  }
}
