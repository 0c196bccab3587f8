package io.dcatalyst.launcher.run;

import io.dcatalyst.agent.testing.Eventually;
import io.dcatalyst.agent.transport.Frame;
import io.dcatalyst.agent.transport.Links;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Slows a cluster's rounds until a test has struck, and swallows all that is sent on some edges.
 */
final class FaultyLinks {
  volatile boolean slow;
  final Set<Set<Integer>> dead = ConcurrentHashMap.newKeySet();

  Links.Factory around(Links.Factory network) {
    return (job, self, neighbours, timeout) -> {
      Links real = network.create(job, self, neighbours, timeout);
      return new Links() {
        @Override
        public void open(Receiver receiver) {
          real.open(receiver);
        }

        @Override
        public void send(int neighbour, Frame frame) {
          if (slow && frame instanceof Frame.Round) {
            Eventually.pause(10);
          }
          if (!dead.contains(Set.of(self, neighbour))) {
            real.send(neighbour, frame);
          }
        }

        @Override
        public void locate(Map<Integer, String> addresses) {
          real.locate(addresses);
        }

        @Override
        public void close() {
          real.close();
        }
      };
    };
  }
}
