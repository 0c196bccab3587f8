package io.dcatalyst.launcher.cluster;

import com.google.common.reflect.Reflection;
import io.dcatalyst.agent.job.AgentControl;
import io.dcatalyst.agent.job.AgentException;
import io.dcatalyst.launcher.run.Cluster;
import java.util.Set;

/** A view of a cluster in which some agents never answer, since they have nothing to add. */
record PartialCluster(Cluster whole, Set<Integer> absent) implements Cluster {
  @Override
  public int size() {
    return whole.size();
  }

  @Override
  public AgentControl agent(int id) {
    if (!absent.contains(id)) {
      return whole.agent(id);
    }
    return Reflection.newProxy(
        AgentControl.class,
        (agent, call, arguments) -> {
          throw new AgentException(
              AgentException.Kind.UNREACHABLE, "it is down, or has lost the job");
        });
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
