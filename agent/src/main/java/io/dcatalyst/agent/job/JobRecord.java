package io.dcatalyst.agent.job;

import io.dcatalyst.agent.checkpoint.CheckpointFolder;
import io.dcatalyst.agent.checkpoint.StorageException;
import io.dcatalyst.agent.transport.Cut;
import io.dcatalyst.agent.transport.Failure;
import io.dcatalyst.agent.transport.grpc.Failures;
import io.dcatalyst.proto.Address;
import io.dcatalyst.proto.StartRequest;
import io.dcatalyst.proto.StoredJob;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** What a later process must know of a job, kept in step with the state folder's file. */
final class JobRecord {
  private final AgentSetup setup;
  private final JobLog log;
  private volatile StoredJob stored;
  private volatile boolean released;

  JobRecord(AgentSetup setup, StoredJob stored, JobLog log) {
    this.setup = setup;
    this.stored = stored;
    this.log = log;
    released = stored.getReleased();
  }

  StoredJob stored() {
    return stored;
  }

  boolean hasStarted() {
    return stored.hasStart();
  }

  /** Once it is, the folder may belong to the next job, and nothing more is written. */
  boolean isReleased() {
    return released;
  }

  /** The neighbours', by id. */
  Map<Integer, String> addresses() {
    Map<Integer, String> addresses = new HashMap<>();
    for (Address neighbour : stored.getStart().getNeighboursList()) {
      addresses.put(neighbour.getAgent(), neighbour.getAddress());
    }
    return addresses;
  }

  /** Returns the first epoch, which is written along with the start to spare a sync. */
  synchronized long start(StartRequest request) {
    long epoch = stored.hasEpoch() ? stored.getEpoch() + 1 : 0;
    write(next -> next.setStart(request).setEpoch(epoch));
    return epoch;
  }

  void relocate(StartRequest request) {
    write(next -> next.setStart(request));
  }

  synchronized void enterEpoch(long epoch) {
    if (epoch > stored.getEpoch()) {
      write(next -> next.setEpoch(epoch));
    }
  }

  List<Cut> cuts() {
    return Failures.decodeCuts(stored.getCutsList());
  }

  synchronized void keep(List<Cut> cuts) {
    if (cuts.size() > stored.getCutsCount()) {
      write(next -> next.clearCuts().addAllCuts(Failures.encodeCuts(cuts)));
    }
  }

  /** Returns how many restarts in a row have found the same newest checkpoint. */
  synchronized int countRestart() {
    String newest = CheckpointFolder.newestName(setup.folder().path());
    int inVain = newest.equals(stored.getStuckAt()) ? stored.getRestartsInVain() + 1 : 1;
    write(
        next ->
            next.setRestarts(next.getRestarts() + 1).setStuckAt(newest).setRestartsInVain(inVain));
    return inVain;
  }

  void fail(Failure cause) {
    tryToWrite(next -> next.setFailure(Failures.encode(cause)));
  }

  synchronized void release() {
    if (hasStarted()) {
      tryToWrite(next -> next.setReleased(true));
    }
    released = true;
  }

  private synchronized void write(Consumer<StoredJob.Builder> change) {
    StoredJob.Builder next = stored.toBuilder();
    change.accept(next);
    StoredJob changed = next.build();
    if (!released) {
      setup.folder().writeJob(changed);
    }
    stored = changed;
  }

  /** For what only spares a later process some waiting. */
  private void tryToWrite(Consumer<StoredJob.Builder> change) {
    try {
      if (setup.restartable()) {
        write(change);
      }
    } catch (StorageException e) {
      log.info(String.valueOf(e.getMessage()));
    }
  }
}
