package io.dcatalyst.engine.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.engine.testing.Averaging;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class MemoryClusterTest {
  private static final Topology RING = Topologies.create("ring", 5, "metropolis", 0);

  @Test
  void manyAgentsGetEachMessageInItsRoundAndPlace() {
    Topology graph = Topologies.create("expander", 64, "metropolis", 0);
    List<Integer> ids =
        MemoryCluster.run(
            graph,
            host -> {
              int id = host.network().id();
              int[] others = graph.neighbours(id);
              for (int round = 0; round < 100; round++) {
                int now = round;
                Message[] got =
                    host.network()
                        .exchange(
                            Arrays.stream(others)
                                .mapToObj(to -> new Message(new double[] {id, to, now}))
                                .toArray(Message[]::new));
                for (int k = 0; k < others.length; k++) {
                  assertThat(got[k].parts()[0]).containsExactly(others[k], id, round);
                }
              }
              return id;
            });
    assertThat(ids).isEqualTo(IntStream.range(0, 64).boxed().toList());
  }

  @Test
  void oneAgentsExceptionStopsAllAndIsRethrown() {
    InputException thrown = new InputException("no");
    assertThatThrownBy(
            () ->
                MemoryCluster.run(
                    RING,
                    host ->
                        Averaging.run(
                            host,
                            Long.MAX_VALUE,
                            (unused, step) -> {
                              if (step == 3 && host.network().id() == 2) {
                                throw thrown;
                              }
                            })))
        .isSameAs(thrown);
  }

  @Test
  void anAgentThatEndsEarlyIsAnErrorAndNoHang() {
    assertThatThrownBy(
            () ->
                MemoryCluster.run(
                    RING, host -> Averaging.run(host, host.network().id() == 0 ? 2 : 3)))
        .hasMessageContaining("for agent 0, who is done");
  }

  @Test
  void anInterruptStopsAll() {
    Thread caller = Thread.currentThread();
    assertThatThrownBy(
            () ->
                MemoryCluster.run(
                    RING,
                    progress -> caller.interrupt(),
                    host -> Averaging.run(host, Long.MAX_VALUE)))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }
}
