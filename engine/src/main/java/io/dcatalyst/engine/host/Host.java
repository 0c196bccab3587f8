package io.dcatalyst.engine.host;

/** What a running job gets from the agent that hosts it. */
public interface Host {
  Network network();

  /** Empty on a first run; after a fault it holds the checkpoint that all agents went back to. */
  Memory memory();

  /** How many threads the job may compute on. No result depends on it. */
  int threads();

  /**
   * Says that {@link #memory} now describes the job completely, so the host may save it. Every
   * agent passes the same safe points between the same rounds. Cheap; throws, like {@link
   * Network#exchange}, when the job must stop.
   */
  void safePoint();

  void report(Progress progress);
}
