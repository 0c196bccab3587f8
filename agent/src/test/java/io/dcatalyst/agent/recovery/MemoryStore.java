package io.dcatalyst.agent.recovery;

import io.dcatalyst.agent.checkpoint.CheckpointId;
import io.dcatalyst.agent.checkpoint.CheckpointStore;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/** A disk that outlives simulated crashes. */
final class MemoryStore implements CheckpointStore {
  final TreeMap<CheckpointId, Map<String, double[]>> checkpoints = new TreeMap<>();
  long epoch = -1;

  /** Runs before and after every change, and may throw to crash the agent there. */
  Runnable hazard = () -> {};

  @Override
  public void enterEpoch(long entered) {
    change(() -> epoch = entered);
  }

  @Override
  public void save(CheckpointId id, Map<String, double[]> memory) {
    change(() -> checkpoints.put(id, copy(memory)));
  }

  @Override
  public SortedSet<CheckpointId> intact() {
    return new TreeSet<>(checkpoints.keySet());
  }

  @Override
  public Map<String, double[]> load(CheckpointId id) {
    return copy(checkpoints.get(id));
  }

  @Override
  public void keepOnly(Set<CheckpointId> ids) {
    change(() -> checkpoints.keySet().retainAll(ids));
  }

  private void change(Runnable change) {
    hazard.run();
    change.run();
    hazard.run();
  }

  private static Map<String, double[]> copy(Map<String, double[]> memory) {
    Map<String, double[]> copy = new TreeMap<>();
    memory.forEach((name, vector) -> copy.put(name, vector.clone()));
    return copy;
  }
}
