package io.dcatalyst.agent.checkpoint;

/** Names one checkpoint on all agents: the epoch and the round of it in which they saved. */
public record CheckpointId(long epoch, long round) implements Comparable<CheckpointId> {
  @Override
  public int compareTo(CheckpointId other) {
    return epoch != other.epoch
        ? Long.compare(epoch, other.epoch)
        : Long.compare(round, other.round);
  }

  @Override
  public String toString() {
    return "checkpoint-" + epoch + "-" + round;
  }
}
