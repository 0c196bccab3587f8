package io.dcatalyst.engine.collective;

import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.Message;
import io.dcatalyst.engine.host.Network;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.common.kernel.Kernels;

/**
 * A solver's way to the other agents; it counts every round and byte. All agents must make the same
 * calls in the same order. Gossip leaves them close; everything else leaves them the same bits.
 */
public final class Collectives {
  /** Up to this many numbers from all agents together, a flood beats the tree's extra rounds. */
  private static final int MOST_FLOODED = 1024;

  private final Network network;
  private final int degree;
  private final SpanningTree tree;
  private final FloodRoutes routes;
  private final Memory.Cell rounds;
  private final Memory.Cell bytesSent;

  public Collectives(Network network, Memory memory) {
    this.network = network;
    degree = topology().neighbours(id()).length;
    tree = SpanningTree.of(topology(), id());
    routes = new FloodRoutes(topology(), id());
    rounds = memory.cell("rounds", 0);
    bytesSent = memory.cell("bytes", 0);
  }

  public int id() {
    return network.id();
  }

  public int size() {
    return topology().size();
  }

  public Topology topology() {
    return network.topology();
  }

  public long rounds() {
    return rounds.count();
  }

  public long bytesSent() {
    return bytesSent.count();
  }

  /** Runs protocols side by side, in as many rounds as the longest needs. */
  public void run(Exchange... protocols) {
    int longest = 0;
    for (Exchange protocol : protocols) {
      longest = Math.max(longest, protocol.rounds());
    }
    for (int round = 0; round < longest; round++) {
      Message[] incoming = network.exchange(outgoing(protocols, round));
      rounds.add(1);
      for (int p = 0; p < protocols.length; p++) {
        if (round < protocols[p].rounds()) {
          double[][] fromLinks = new double[degree][];
          for (int link = 0; link < degree; link++) {
            fromLinks[link] = incoming[link].parts()[p];
          }
          protocols[p].receive(round, fromLinks);
        }
      }
    }
  }

  private Message[] outgoing(Exchange[] protocols, int round) {
    Message[] outgoing = new Message[degree];
    for (int link = 0; link < degree; link++) {
      double[][] parts = new double[protocols.length][];
      for (int p = 0; p < protocols.length; p++) {
        parts[p] =
            round < protocols[p].rounds() ? protocols[p].send(round, link) : Exchange.NOTHING;
      }
      outgoing[link] = new Message(parts);
      bytesSent.add((double) outgoing[link].payloadBytes());
    }
    return outgoing;
  }

  /** Replaces each vector v with p(W)·v. Several vectors share the same rounds. */
  public void gossip(Polynomial polynomial, double[]... vectors) {
    Exchange[] protocols = new Exchange[vectors.length];
    for (int i = 0; i < vectors.length; i++) {
      protocols[i] = gossiping(polynomial, vectors[i]);
    }
    run(protocols);
  }

  public Exchange gossiping(Polynomial polynomial, double[] vector) {
    return new Gossip(polynomial, topology().weights(id()), vector);
  }

  /** Every agent's record, in id order. Records may differ in length. */
  public double[][] gather(double... record) {
    Flood flood = flooding(record);
    run(flood);
    return flood.records();
  }

  public Flood flooding(double... record) {
    return new Flood(routes, record);
  }

  /** Replaces the vector with its sum over all agents. */
  public void sum(double[] vector) {
    run(summing(vector));
  }

  public Exchange summing(double[] vector) {
    return flooded(vector.length) ? new FloodedSum(routes, vector) : new TreeSum(tree, vector);
  }

  private boolean flooded(int length) {
    return (long) length * size() <= MOST_FLOODED && topology().diameter() < tree.sumRounds();
  }

  /** The most rounds that a {@link #sum} takes. */
  public int sumRounds() {
    return tree.sumRounds();
  }

  /** Replaces the vector with its mean over all agents. */
  public void mean(double[] vector) {
    sum(vector);
    Kernels.scale(1.0 / size(), vector);
  }

  public double sum(double value) {
    double[] vector = {value};
    sum(vector);
    return vector[0];
  }

  public double max(double value) {
    double largest = Double.NEGATIVE_INFINITY;
    for (double[] record : gather(value)) {
      largest = Math.max(largest, record[0]);
    }
    return largest;
  }

  /** Replaces the vector with that of the agent at the graph's centre. */
  public void adopt(double[] vector) {
    run(new Broadcast(tree, vector));
  }
}
