package io.dcatalyst.agent.checkpoint;

import java.util.Map;
import java.util.Set;
import java.util.SortedSet;

/** What an agent keeps of a job across restarts. A write is whole or absent, or else throws. */
public interface CheckpointStore {
  /** Must be on the disk before the agent sends anything in this epoch. */
  void enterEpoch(long epoch);

  void save(CheckpointId id, Map<String, double[]> memory);

  /** The checkpoints that {@link #load} can read. */
  SortedSet<CheckpointId> intact();

  Map<String, double[]> load(CheckpointId id);

  void keepOnly(Set<CheckpointId> ids);
}
