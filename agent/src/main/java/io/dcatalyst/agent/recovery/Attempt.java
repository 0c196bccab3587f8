package io.dcatalyst.agent.recovery;

import io.dcatalyst.agent.checkpoint.CheckpointId;
import io.dcatalyst.agent.checkpoint.CheckpointStore;
import io.dcatalyst.agent.transport.AttemptOver;
import io.dcatalyst.agent.transport.Frame;
import io.dcatalyst.agent.transport.Mailbox;
import io.dcatalyst.agent.transport.Membership;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.engine.host.Host;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.Message;
import io.dcatalyst.engine.host.Network;
import io.dcatalyst.engine.host.Progress;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One epoch of a job on one agent: the host that its program sees. */
final class Attempt implements Host, Network {
  /** In the memory of an attempt on less than the whole graph: which part that is. */
  private static final String MEMBERS = "members";

  private final AttemptContext context;
  private final Mailbox mailbox;
  private final CheckpointStore store;
  private final CheckpointSchedule schedule;
  private final Consumer<Progress> listener;
  private final long epoch;
  private final int id;
  private final Topology topology;
  private final long members;
  private final List<Integer> leftOut;
  private Memory memory = new Memory();
  private @Nullable CheckpointId latest;
  private long origin;
  private long roundsDone;

  Attempt(AttemptContext context, long epoch, Membership membership, Consumer<Progress> listener) {
    this.context = context;
    this.mailbox = context.mailbox();
    this.store = context.store();
    this.schedule = context.schedule();
    this.listener = listener;
    this.epoch = epoch;
    id = membership.rank(membership.self());
    topology = membership.topology();
    members = membership.fingerprint();
    leftOut = membership.leftOut();
    origin = members;
  }

  /** Enters the epoch, and goes back to the newest checkpoint that every agent holds, if any. */
  @Nullable CheckpointId begin() {
    store.enterEpoch(epoch);
    if (epoch > 0) {
      SortedSet<CheckpointId> common = heldByAll(store.intact());
      store.keepOnly(common);
      if (!common.isEmpty()) {
        latest = common.last();
        origin += (latest.epoch() << 40) + latest.round();
        memory = takeUp(new Memory(store.load(latest)));
      }
    }
    if (members != 0) {
      memory.vector(MEMBERS, 1)[0] = (double) members;
    }
    schedule.beginAttempt(topology.diameter());
    return latest;
  }

  /** A state fits only the graph that it was saved on. */
  private Memory takeUp(Memory saved) {
    long theirs = saved.find(MEMBERS).map(value -> (long) value[0]).orElse(0L);
    return theirs == members ? saved : saved.handOver();
  }

  private SortedSet<CheckpointId> heldByAll(SortedSet<CheckpointId> own) {
    SortedSet<CheckpointId> common = new TreeSet<>(own);
    Message[] outgoing = new Message[topology().neighbours(id()).length];
    for (int hop = 0; hop < topology().diameter(); hop++) {
      double[][] pairs =
          common.stream()
              .map(held -> new double[] {held.epoch(), held.round()})
              .toArray(double[][]::new);
      Arrays.fill(outgoing, new Message(pairs));
      for (Frame.Round frame : exchange(new Frame.Header(0, 0, origin), outgoing)) {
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
    Frame.Round[] frames = exchange(schedule.header(roundsDone, origin), outgoing);
    roundsDone++;
    Message[] incoming = new Message[frames.length];
    for (int k = 0; k < frames.length; k++) {

      schedule.merge(frames[k].header());
      incoming[k] = frames[k].message();
    }
    return incoming;
  }

  private Frame.Round[] exchange(Frame.Header header, Message[] outgoing) {
    Frame.Round[] frames = mailbox.exchange(epoch, header, outgoing);
    for (Frame.Round frame : frames) {
      if (frame.header().origin() != origin) {
        // News of a cut is still on its way, or an agent that had lost its state folder has
        // answered twice in one search, differently.
        mailbox.abandon(epoch);
      }
    }
    return frames;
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
    CheckpointId next = new CheckpointId(epoch, roundsDone);
    store.save(next, memory.toSave());
    store.keepOnly(latest == null ? Set.of(next) : Set.of(latest, next));
    latest = next;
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
    return id;
  }

  @Override
  public int originalId(int rank) {
    int original = rank;
    for (int lost : leftOut) {
      original += lost <= original ? 1 : 0;
    }
    return original;
  }

  @Override
  public Topology topology() {
    return topology;
  }
}
