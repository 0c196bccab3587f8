package io.dcatalyst.bench.jmh;

import com.google.common.base.Ticker;
import io.dcatalyst.agent.transport.Frame;
import io.dcatalyst.agent.transport.Links;
import io.dcatalyst.agent.transport.Mailbox;
import io.dcatalyst.agent.transport.Membership;
import io.dcatalyst.agent.transport.Timeouts;
import io.dcatalyst.agent.transport.grpc.AccessInterceptor;
import io.dcatalyst.agent.transport.grpc.Endpoints;
import io.dcatalyst.agent.transport.grpc.GrpcNetwork;
import io.dcatalyst.agent.transport.grpc.SharedSecret;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Polynomial;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.Message;
import io.dcatalyst.engine.host.Network;
import io.grpc.Server;
import io.grpc.ServerInterceptors;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** Two agents that gossip a vector: framing, resending, counting and mixing included. */
final class GossipPair implements RoundBenchmark.Pair {
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final Topology GRAPH = Topologies.create("path", 2, "metropolis", 0);
  private static final Polynomial ONE_ROUND = Polynomial.plain(1);

  private final List<End> ends = new ArrayList<>();

  GossipPair(int length) throws IOException {
    ends.add(new End(0, length));
    ends.add(new End(1, length));
    for (End end : ends) {
      end.links.locate(Map.of(1 - end.id, "127.0.0.1:" + ends.get(1 - end.id).server.getPort()));
      end.mailbox.open(0, false);
    }
  }

  @Override
  public void exchange(int end) {
    Collectives collectives = ends.get(end).collectives;
    collectives.run(collectives.gossiping(Disclosure.ITERATES, ONE_ROUND, ends.get(end).vector));
  }

  @Override
  public void close() {
    for (End end : ends) {
      end.mailbox.stop();
      end.links.close();
      end.server.shutdownNow();
      end.endpoints.close();
    }
  }

  private record Over(int id, Topology topology, Mailbox mailbox) implements Network {
    @Override
    public Message[] exchange(Message[] outgoing) {
      return new Message[] {mailbox.exchange(0, Frame.Header.NONE, outgoing)[0].message()};
    }
  }

  private static final class End {
    final Endpoints endpoints = new Endpoints(new SharedSecret("bench"), 1);
    final int id;
    final double[] vector;
    final Server server;
    final Links links;
    final Mailbox mailbox;
    final Collectives collectives;

    End(int id, int length) throws IOException {
      this.id = id;
      vector = new SplittableRandom(id).doubles(length).toArray();
      GrpcNetwork network = new GrpcNetwork(endpoints);
      server =
          endpoints
              .server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
              .addService(
                  ServerInterceptors.intercept(
                      network.service(), new AccessInterceptor(endpoints.access())))
              .build()
              .start();
      links = network.create("bench", id, GRAPH.neighbours(id), PATIENCE);
      mailbox =
          new Mailbox(
              new Membership(GRAPH, "metropolis", id, GRAPH.size()),
              links,
              new Timeouts(PATIENCE, null),
              Ticker.systemTicker(),
              line -> {});
      collectives = Collectives.over(new Over(id, GRAPH, mailbox), new Memory());
    }
  }
}
