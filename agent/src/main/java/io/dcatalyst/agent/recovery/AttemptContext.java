package io.dcatalyst.agent.recovery;

import io.dcatalyst.agent.checkpoint.CheckpointStore;
import io.dcatalyst.agent.transport.Mailbox;

/** The means that all of an agent's attempts at a job share. */
public record AttemptContext(
    int id, int threads, Mailbox mailbox, CheckpointStore store, CheckpointSchedule schedule) {}
