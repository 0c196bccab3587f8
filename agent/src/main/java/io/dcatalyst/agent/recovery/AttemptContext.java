package io.dcatalyst.agent.recovery;

import io.dcatalyst.agent.checkpoint.CheckpointStore;
import io.dcatalyst.agent.transport.Mailbox;
import io.dcatalyst.common.graph.Topology;

/** One agent's place in a job, and the means that all its attempts share. */
public record AttemptContext(
    int id,
    Topology topology,
    int threads,
    Mailbox mailbox,
    CheckpointStore store,
    CheckpointSchedule schedule) {}
