package io.dcatalyst.agent.recovery;

import io.dcatalyst.agent.checkpoint.CheckpointId;
import io.dcatalyst.agent.checkpoint.CheckpointStore;
import io.dcatalyst.agent.transport.AttemptOver;
import io.dcatalyst.agent.transport.Frame;
import io.dcatalyst.agent.transport.Mailbox;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.engine.host.Host;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.Message;
import io.dcatalyst.engine.host.Network;
import io.dcatalyst.engine.host.Progress;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One epoch of a job on one agent: the host that its program sees. */
final class Attempt implements Host, Network {
  private final AttemptContext context;
  private final Mailbox mailbox;
  private final CheckpointStore store;
  private final CheckpointSchedule schedule;
  private final Consumer<Progress> listener;
  private final long epoch;
  private Memory memory = new Memory();
  private @Nullable CheckpointId latest;
  private long origin;
  private long roundsDone;

  Attempt(AttemptContext context, long epoch, Consumer<Progress> listener) {
    this.context = context;
    this.mailbox = context.mailbox();
    this.store = context.store();
    this.schedule = context.schedule();
    this.listener = listener;
    this.epoch = epoch;
  }

  /** Enters the epoch, and goes back to the newest checkpoint that every agent holds, if any. */
  @Nullable CheckpointId begin() {
    store.enterEpoch(epoch);
    if (epoch > 0) {
      SortedSet<CheckpointId> common = heldByAll(store.intact());
      store.keepOnly(common);
      if (!common.isEmpty()) {
        latest = common.last();
        origin = (latest.epoch() << 40) + latest.round();
        memory = new Memory(store.load(latest));
      }
    }
    schedule.beginAttempt();
    return latest;
  }

  private SortedSet<CheckpointId> heldByAll(SortedSet<CheckpointId> own) {
    SortedSet<CheckpointId> common = new TreeSet<>(own);
    Message[] outgoing = new Message[topology().neighbours(id()).length];
    for (int hop = 0; hop < topology().diameter(); hop++) {
      double[][] pairs =
          common.stream().map(id -> new double[] {id.epoch(), id.round()}).toArray(double[][]::new);
      Arrays.fill(outgoing, new Message(pairs));
      for (Frame.Round frame : mailbox.exchange(epoch, Frame.Header.NONE, outgoing)) {
        Set<CheckpointId> theirs = new HashSet<>();
        for (double[] pair : frame.message().parts()) {
          theirs.add(new CheckpointId((long) pair[0], (long) pair[1]));
        }
        common.retainAll(theirs);
      }
    }
    return common;
  }

  @Override
  public Message[] exchange(Message[] outgoing) {
    Frame.Round[] frames = mailbox.exchange(epoch, schedule.header(roundsDone, origin), outgoing);
    roundsDone++;
    Message[] incoming = new Message[frames.length];
    for (int k = 0; k < frames.length; k++) {
      if (frames[k].header().origin() != origin) {
        // An agent that had lost its state folder has answered twice in one search, differently.
        mailbox.abandon(epoch);
      }
      schedule.merge(frames[k].header());
      incoming[k] = frames[k].message();
    }
    return incoming;
  }

  @Override
  public void safePoint() {
    mailbox.requireCurrent(epoch);
    if (topology().size() == 1) {
      // A lone agent needs no rounds, but each of its checkpoints needs a name.
      roundsDone++;
    }
    if (!schedule.isDue(roundsDone, this::stateBytes)) {
      return;
    }
    schedule.save(roundsDone, this::save);
    if (schedule.isHurried()) {
      mailbox.stop();
      throw new AttemptOver();
    }
  }

  /**
   * This checkpoint was proposed after the last one was saved, and a diameter of rounds ago, so
   * every agent holds the last one by now, and older ones can go.
   */
  private void save() {
    CheckpointId id = new CheckpointId(epoch, roundsDone);
    store.save(id, memory.contents());
    store.keepOnly(latest == null ? Set.of(id) : Set.of(latest, id));
    latest = id;
  }

  private long stateBytes() {
    return memory.contents().values().stream().mapToLong(v -> (long) v.length * Double.BYTES).sum();
  }

  @Override
  public void report(Progress progress) {
    listener.accept(progress);
  }

  @Override
  public Network network() {
    return this;
  }

  @Override
  public Memory memory() {
    return memory;
  }

  @Override
  public int threads() {
    return context.threads();
  }

  @Override
  public int id() {
    return context.id();
  }

  @Override
  public Topology topology() {
    return context.topology();
  }
}
