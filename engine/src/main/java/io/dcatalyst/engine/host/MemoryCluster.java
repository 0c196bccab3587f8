package io.dcatalyst.engine.host;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import io.dcatalyst.common.graph.Topology;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs one program on every agent of a graph, with a thread each and neither faults nor files.
 * Messages pass by reference, and an agent is woken at most once a round, so that hundreds of
 * agents fit on a few cores.
 */
public final class MemoryCluster {
  private final Topology topology;
  private final Consumer<Progress> listener;
  private final List<Agent> agents = new ArrayList<>();
  private final List<Thread> threads = new ArrayList<>();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

  private MemoryCluster(Topology topology, Consumer<Progress> listener) {
    this.topology = topology;
    this.listener = listener;
  }

  /**
   * Returns the agents' results in id order. If one throws, all stop and it is rethrown here; if
   * the caller is interrupted, all stop and this throws {@link CancellationException}.
   */
  public static <T> List<T> run(Topology topology, Function<Host, T> program) {
    return run(topology, progress -> {}, program);
  }

  /** The same, with agent 0's progress going to a listener on that agent's thread. */
  public static <T> List<T> run(
      Topology topology, Consumer<Progress> listener, Function<Host, T> program) {
    return new MemoryCluster(topology, listener).execute(program);
  }

  private <T> List<T> execute(Function<Host, T> program) {
    AtomicReferenceArray<T> results = new AtomicReferenceArray<>(topology.size());
    for (int id = 0; id < topology.size(); id++) {
      Agent agent = new Agent(id);
      agents.add(agent);
      Thread thread =
          new Thread(
              () -> {
                results.set(agent.id, program.apply(agent));
                agent.finish();
              },
              "agent-" + id);
      thread.setDaemon(true);
      thread.setUncaughtExceptionHandler((unused, thrown) -> fail(thrown));
      threads.add(thread);
    }
    threads.forEach(Thread::start);
    awaitAll();
    Throwable thrown = failure.get();
    if (thrown != null) {
      Throwables.throwIfUnchecked(thrown);
      throw new IllegalStateException(thrown);
    }
    List<T> inOrder = new ArrayList<>();
    for (int id = 0; id < results.length(); id++) {
      inOrder.add(results.get(id));
    }
    return inOrder;
  }

  private void awaitAll() {
    try {
      for (Thread thread : threads) {
        thread.join();
      }
    } catch (InterruptedException e) {
      fail(new CancellationException("interrupted"));
      threads.forEach(Uninterruptibles::joinUninterruptibly);
      Thread.currentThread().interrupt();
    }
  }

  private void fail(Throwable thrown) {
    if (failure.compareAndSet(null, thrown)) {
      threads.forEach(LockSupport::unpark);
    }
  }

  private final class Agent implements Host, Network {
    private final int id;
    private final int[] neighbours;
    private final int[] placeAtNeighbour;
    private final Memory memory = new Memory();

    // A neighbour is at most one round ahead, so even and odd rounds take turns in two inboxes.
    private final Message[][] inboxes;
    private final AtomicIntegerArray missing;
    private long round;
    private volatile long roundsAtFinish = Long.MAX_VALUE;

    Agent(int id) {
      this.id = id;
      neighbours = topology.neighbours(id);
      placeAtNeighbour =
          Arrays.stream(neighbours)
              .map(other -> Arrays.binarySearch(topology.neighbours(other), id))
              .toArray();
      inboxes = new Message[2][neighbours.length];
      missing = new AtomicIntegerArray(new int[] {neighbours.length, neighbours.length});
    }

    @Override
    public Message[] exchange(Message[] outgoing) {
      if (outgoing.length != neighbours.length) {
        throw new IllegalArgumentException("a round needs one message for each neighbour");
      }
      int turn = (int) (round & 1);
      for (int k = 0; k < neighbours.length; k++) {
        Agent other = agents.get(neighbours[k]);
        other.inboxes[turn][placeAtNeighbour[k]] = outgoing[k];
        if (other.missing.decrementAndGet(turn) == 0) {
          LockSupport.unpark(threads.get(other.id));
        }
      }
      safePoint();
      while (missing.get(turn) > 0) {
        requireNeighboursInRound();
        LockSupport.park(this);
        safePoint();
      }
      Message[] incoming = inboxes[turn];
      inboxes[turn] = new Message[neighbours.length];
      missing.set(turn, neighbours.length);
      round++;
      return incoming;
    }

    /** Turns programs that disagree on the number of rounds into an error instead of a hang. */
    private void requireNeighboursInRound() {
      for (int other : neighbours) {
        if (agents.get(other).roundsAtFinish <= round) {
          throw new IllegalStateException(
              "agent " + id + " waits in round " + round + " for agent " + other + ", who is done");
        }
      }
    }

    void finish() {
      roundsAtFinish = round;
      for (int other : neighbours) {
        LockSupport.unpark(threads.get(other));
      }
    }

    @Override
    public void safePoint() {
      if (failure.get() != null) {
        throw new CancellationException("another agent has failed");
      }
    }

    @Override
    public void report(Progress progress) {
      if (id == 0) {
        listener.accept(progress);
      }
    }

    @Override
    public int threads() {
      return Math.max(1, Runtime.getRuntime().availableProcessors() / topology.size());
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
    public int id() {
      return id;
    }

    @Override
    public Topology topology() {
      return topology;
    }
  }
}
