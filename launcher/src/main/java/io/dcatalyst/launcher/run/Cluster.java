package io.dcatalyst.launcher.run;

import io.dcatalyst.agent.job.AgentControl;
import io.dcatalyst.proto.Address;
import java.util.ArrayList;
import java.util.List;

/** The agents of one run, numbered from 0. Any thread may call it. */
public interface Cluster extends AutoCloseable {
  List<? extends AgentControl> agents();

  default int size() {
    return agents().size();
  }

  default AgentControl agent(int id) {
    return agents().get(id);
  }

  /**
   * HOST:PORT as the agent's neighbours see it, or empty if they cannot dial it. It may wait for
   * the agent to come up.
   */
  String address(int id);

  /** How messages call an agent. */
  default String name(int id) {
    return "agent " + id;
  }

  /** Whether the agents are services, which may be busy and go on without the launcher. */
  default boolean outlivesLauncher() {
    return false;
  }

  /** Rises whenever an address has changed. */
  default long moves() {
    return 0;
  }

  /** How often the launcher has restarted the agent. */
  default int restarts(int id) {
    return 0;
  }

  /** Throws if an agent is known to be gone for good. */
  default void check() {}

  /** Those that an agent can dial, and that are not known to be gone. */
  default List<Address> addresses(int[] ids) {
    List<Address> known = new ArrayList<>();
    for (int id : ids) {
      try {
        String address = address(id);
        if (!address.isEmpty()) {
          known.add(Address.newBuilder().setAgent(id).setAddress(address).build());
        }
      } catch (ClusterException.Gone e) {
        // Whether the job can do without that agent is the watcher's to say.
      }
    }
    return known;
  }

  /** A job is about to be loaded, so its connections may be opened now. It does not wait. */
  default void expectLoad() {}

  /** The job has taken the place of the last one on all agents. */
  default void started() {}

  /** Lets agents that end with the launcher save a checkpoint first, in bounded time. */
  default void suspend() {}

  /** Leaves no process or thread behind that was started for the run. */
  @Override
  void close();
}
