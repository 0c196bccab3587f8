package io.dcatalyst.engine.collective;

import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.common.shard.FeatureIds;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.Message;
import io.dcatalyst.engine.host.Network;
import io.dcatalyst.engine.policy.Policy;
import java.util.stream.IntStream;

/** Collectives along the graph's edges: gossip, floods and a spanning tree. */
final class GraphCollectives implements Collectives {
  /** Up to this many numbers from all agents together, a flood beats the tree's extra rounds. */
  private static final int MOST_FLOODED = 1024;

  /**
   * For a caller that would rather save rounds: 2 MB in all, or on a complete graph for each agent.
   */
  private static final int MOST_SENT_AT_ONCE = 1 << 18;

  private final Network network;
  private final int degree;
  private final SpanningTree tree;
  private final FloodRoutes routes;
  private final Memory.Cell rounds;
  private final Memory.Cell bytesSent;

  GraphCollectives(Network network, Memory memory) {
    this.network = network;
    degree = topology().neighbours(id()).length;
    tree = SpanningTree.of(topology(), id());
    routes = new FloodRoutes(topology(), id());
    rounds = memory.cell("rounds", 0);
    bytesSent = memory.cell("bytes", 0);
  }

  @Override
  public int id() {
    return network.id();
  }

  @Override
  public Topology topology() {
    return network.topology();
  }

  @Override
  public boolean masked() {
    return false;
  }

  @Override
  public Policy policy() {
    return network.policy();
  }

  @Override
  public long rounds() {
    return rounds.count();
  }

  @Override
  public long bytesSent() {
    return bytesSent.count();
  }

  @Override
  public int sumRounds() {
    return tree.sumRounds();
  }

  @Override
  public Exchange summing(Disclosure what, double[] vector) {
    network.disclose(what);
    return floods(vector.length) ? Gathering.summing(routes, vector) : new TreeSum(tree, vector);
  }

  boolean floods(int length) {
    return (long) length * size() <= MOST_FLOODED && topology().diameter() < tree.sumRounds();
  }

  boolean floodsSoon(int length) {
    long copies = (long) size() * (topology().diameter() > 1 ? size() : 1);
    return floods(length)
        || (topology().diameter() < tree.sumRounds() && length * copies <= MOST_SENT_AT_ONCE);
  }

  Exchange carrying(MaskedSum sum, boolean flooded) {
    return flooded ? sum.flooding(routes) : sum.climbing(tree);
  }

  @Override
  public Exchange summingSoon(Disclosure what, double[] vector) {
    network.disclose(what);
    return floodsSoon(vector.length)
        ? Gathering.summing(routes, vector)
        : new TreeSum(tree, vector);
  }

  @Override
  public Exchange gossiping(Disclosure what, Polynomial polynomial, double[] vector) {
    network.disclose(what);
    return new Gossip(polynomial, topology().weights(id()), vector);
  }

  @Override
  public Exchange broadcasting(Disclosure what, double[] vector) {
    network.disclose(what);
    return new Broadcast(tree, vector);
  }

  @Override
  public double[] maxima(Disclosure what, double... record) {
    return IntStream.range(0, record.length).mapToDouble(gather(what, record)::max).toArray();
  }

  @Override
  public Gathering gathering(Disclosure what, double... record) {
    network.disclose(what);
    return new Gathering(routes, record);
  }

  @Override
  public IdUnion uniting(Disclosure what, FeatureIds ids, int most) {
    network.disclose(what);
    return new IdUnion(topology().diameter(), degree, ids, most);
  }

  @Override
  public Overlap overlap(FeatureIds own, Memory memory) {
    return new Overlap(own, size(), degree, () -> countHolders(own), memory);
  }

  private HolderCount countHolders(FeatureIds own) {
    network.disclose(Disclosure.FEATURES);
    HolderCount count = new HolderCount(tree, size(), own);
    run(count);
    return count;
  }

  @Override
  public Exchange summing(Disclosure what, Overlap overlap, double[] vector, int width) {
    network.disclose(what);
    return new SparseSum(tree, overlap, vector, width);
  }

  @Override
  public Exchange summingRounded(
      Disclosure what, Overlap overlap, double[] vector, int width, double[] errors) {
    network.disclose(what);
    return new RoundedSum(tree, overlap, vector, width, errors);
  }

  @Override
  public FeatureRows unite(Disclosure what, FeatureRows own) {
    network.disclose(what);
    RowUnion union = new RowUnion(tree, own);
    run(union);
    return union.rows();
  }

  @Override
  public void run(Exchange... exchanges) {
    int longest = 0;
    for (Exchange exchange : exchanges) {
      longest = Math.max(longest, exchange.rounds());
    }
    for (int round = 0; round < longest; round++) {
      Message[] incoming = network.exchange(outgoing(exchanges, round));
      rounds.add(1);
      for (int p = 0; p < exchanges.length; p++) {
        if (round < exchanges[p].rounds()) {
          double[][] fromLinks = new double[degree][];
          for (int link = 0; link < degree; link++) {
            fromLinks[link] = incoming[link].parts()[p];
          }
          exchanges[p].receive(round, fromLinks);
        }
      }
    }
  }

  private Message[] outgoing(Exchange[] exchanges, int round) {
    Message[] outgoing = new Message[degree];
    for (int link = 0; link < degree; link++) {
      double[][] parts = new double[exchanges.length][];
      for (int p = 0; p < exchanges.length; p++) {
        parts[p] =
            round < exchanges[p].rounds() ? exchanges[p].send(round, link) : Exchange.NOTHING;
      }
      outgoing[link] = new Message(parts);
      bytesSent.add((double) outgoing[link].payloadBytes());
    }
    return outgoing;
  }
}
