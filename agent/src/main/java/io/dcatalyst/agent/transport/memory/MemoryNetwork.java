package io.dcatalyst.agent.transport.memory;

import io.dcatalyst.agent.transport.Frame;
import io.dcatalyst.agent.transport.Links;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Links between the agents of one JVM. A frame is handed over by reference, at once. */
public final class MemoryNetwork implements Links.Factory {
  private final Map<String, Map<Integer, Links.Receiver>> jobs = new ConcurrentHashMap<>();

  @Override
  public Links create(String jobId, int agent, int[] neighbours, Duration peerTimeout) {
    return new Ends(
        jobs.computeIfAbsent(jobId, unused -> new ConcurrentHashMap<>()), agent, neighbours);
  }

  private record Ends(Map<Integer, Receiver> open, int self, int[] neighbours) implements Links {
    @Override
    public void open(Receiver receiver) {
      open.put(self, receiver);
      for (int neighbour : neighbours) {
        Receiver other = open.get(neighbour);
        if (other != null) {
          other.connected(self);
          receiver.connected(neighbour);
        }
      }
    }

    @Override
    public void send(int neighbour, Frame frame) {
      Receiver other = open.get(neighbour);
      if (other != null && open.containsKey(self)) {
        other.received(self, frame);
      }
    }

    @Override
    public void close() {
      if (open.remove(self) == null) {
        return;
      }
      for (int neighbour : neighbours) {
        Receiver other = open.get(neighbour);
        if (other != null) {
          other.disconnected(self, "it has left");
        }
      }
    }
  }
}
