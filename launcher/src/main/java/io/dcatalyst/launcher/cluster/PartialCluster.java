package io.dcatalyst.launcher.cluster;

import com.google.common.reflect.Reflection;
import io.dcatalyst.agent.job.AgentControl;
import io.dcatalyst.agent.job.AgentException;
import io.dcatalyst.launcher.run.Cluster;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** A view of a cluster in which some agents never answer, since they have nothing to add. */
record PartialCluster(Cluster whole, List<AgentControl> agents) implements Cluster {
  private static final AgentControl ABSENT =
      Reflection.newProxy(
          AgentControl.class,
          (agent, call, arguments) -> {
            throw new AgentException(
                AgentException.Kind.UNREACHABLE, "it is down, or has lost the job");
          });

  PartialCluster(Cluster whole, Set<Integer> absent) {
    this(
        whole,
        IntStream.range(0, whole.size())
            .mapToObj(id -> absent.contains(id) ? ABSENT : whole.agent(id))
            .toList());
  }

  @Override
  public String address(int id) {
    return whole.address(id);
  }

  @Override
  public String name(int id) {
    return whole.name(id);
  }

  @Override
  public void close() {
    whole.close();
  }
}
