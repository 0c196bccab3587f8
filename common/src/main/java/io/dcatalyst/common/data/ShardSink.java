package io.dcatalyst.common.data;

/** Takes each agent's rows, in order. An agent that has none is never named. */
@FunctionalInterface
public interface ShardSink {
  void accept(int agent, RowBlock rows);
}
