package io.dcatalyst.agent.transport.memory;

import io.dcatalyst.agent.transport.Frame;
import io.dcatalyst.agent.transport.Links;
import io.dcatalyst.agent.transport.TransportContract;
import io.dcatalyst.common.graph.Topology;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

class MemoryTransportTest extends TransportContract {
  private final MemoryNetwork network = new MemoryNetwork();
  private final Set<Set<Integer>> cuts = ConcurrentHashMap.newKeySet();

  @Override
  protected void build(Topology topology) {}

  @Override
  protected Links links(int agent, Duration peerTimeout) {
    Links whole = network.create("job", agent, graph.neighbours(agent), peerTimeout);
    return new Links() {
      @Override
      public void open(Receiver receiver) {
        whole.open(receiver);
      }

      @Override
      public void send(int neighbour, Frame frame) {
        if (!cuts.contains(Set.of(agent, neighbour))) {
          whole.send(neighbour, frame);
        }
      }

      @Override
      public void close() {
        whole.close();
      }
    };
  }

  @Override
  protected void cut(int a, int b) {
    cuts.add(Set.of(a, b));
    members.get(a).mailbox.disconnected(b, "cut");
    members.get(b).mailbox.disconnected(a, "cut");
  }

  @Override
  protected void heal(int a, int b) {
    cuts.remove(Set.of(a, b));
    members.get(a).mailbox.connected(b);
    members.get(b).mailbox.connected(a);
  }
}
