package io.dcatalyst.launcher.run;

import io.dcatalyst.agent.job.AgentControl;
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

  /** The job has taken the place of the last one on all agents. */
  default void started() {}

  /** Lets agents that end with the launcher save a checkpoint first, in bounded time. */
  default void suspend() {}

  /** Leaves no process or thread behind that was started for the run. */
  @Override
  void close();
}
