package io.dcatalyst.launcher.run;

import io.dcatalyst.agent.checkpoint.StorageException;
import io.dcatalyst.agent.job.AgentControl;
import io.dcatalyst.agent.job.AgentException;
import io.dcatalyst.agent.job.Job;
import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.data.ShardSink;
import io.dcatalyst.common.frame.Legend;
import io.dcatalyst.proto.Address;
import io.dcatalyst.proto.LoadReply;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Gives a job and its rows to some agents. Rows wait in queues of a bounded total size, so the data
 * can be read while agents are still starting.
 */
final class Upload implements ShardSink, AutoCloseable {
  /** The only block without rows that a queue ever holds. */
  private static final RowBlock END =
      new RowBlock(new double[0], new int[1], new int[0], new double[0]);

  private final Cluster cluster;
  private final Job job;
  private final Set<Integer> agents;
  private final int budgetKib = budgetKib();
  private final Semaphore room = new Semaphore(budgetKib);
  private final List<BlockingQueue<RowBlock>> queues = new ArrayList<>();
  private final Map<Integer, LoadReply> replies = new ConcurrentHashMap<>();
  private final Map<Integer, String> unreachable = new ConcurrentHashMap<>();
  private final AtomicLong lastUpNanos = new AtomicLong(System.nanoTime());
  private final Waits waits;
  private final AgentThreads feeders;
  private volatile List<Legend> legends = List.of();

  Upload(Cluster cluster, Job job, Set<Integer> agents, Waits waits) {
    this.waits = waits;
    this.cluster = cluster;
    this.job = job;
    this.agents = Set.copyOf(agents);
    for (int id = 0; id < cluster.size(); id++) {
      queues.add(new LinkedBlockingQueue<>());
    }
    feeders = new AgentThreads("upload", cluster.size(), this::feed);
  }

  @Override
  public void accept(int agent, RowBlock block) {
    feeders.check();
    if (!agents.contains(agent) || block.rows() == 0) {
      return;
    }
    long since = System.nanoTime();
    try {
      while (!room.tryAcquire(kib(block), 100, TimeUnit.MILLISECONDS)) {
        feeders.check();
        mentionSlowest(since);
      }
    } catch (InterruptedException e) {
      throw AgentThreads.interrupted();
    }
    queues.get(agent).add(block);
  }

  /**
   * Waits until each agent has all its rows, or is among {@link #unreachable}.
   *
   * @param byAgent none unless the rows are a table's
   */
  Map<Integer, LoadReply> finish(List<Legend> byAgent) {
    legends = byAgent;
    queues.forEach(queue -> queue.add(END));
    long since = System.nanoTime();
    feeders.join(() -> mentionSlowest(since));
    return replies;
  }

  private void mentionSlowest(long sinceNanos) {
    agents.stream()
        .filter(id -> !replies.containsKey(id) && !unreachable.containsKey(id))
        .max(Comparator.comparing((Integer id) -> queues.get(id).size()).thenComparing(id -> -id))
        .ifPresent(id -> waits.forLoad(id, sinceNanos));
  }

  /** The reason, by agent. */
  Map<Integer, String> unreachable() {
    return unreachable;
  }

  /** When the last agent was first there. */
  long lastUpNanos() {
    return lastUpNanos.get();
  }

  private void feed(int id) {
    if (!agents.contains(id)) {
      return;
    }
    boolean more = true;
    // Local agents are near each other, and have no address until they are up.
    List<Address> neighbours =
        cluster.outlivesLauncher() ? cluster.addresses(job.topology().neighbours(id)) : List.of();
    try (AgentControl.Upload upload = cluster.agent(id).load(job.forAgent(id), neighbours)) {
      lastUpNanos.accumulateAndGet(System.nanoTime(), Math::max);
      for (RowBlock block = next(id); block.rows() > 0; block = next(id)) {
        upload.add(block);
      }
      more = false;
      if (!legends.isEmpty()) {
        upload.add(legends.get(id));
      }
      replies.put(id, upload.finish());
    } catch (StorageException e) {
      throw new ClusterException(cluster.name(id) + ": " + e.getMessage());
    } catch (AgentException e) {
      if (e.kind() != AgentException.Kind.UNREACHABLE) {
        throw Submission.refusal(cluster, id, e);
      }
      unreachable.put(id, String.valueOf(e.getMessage()));
      while (more) {
        more = next(id).rows() > 0;
      }
    }
  }

  private RowBlock next(int id) {
    try {
      RowBlock block = queues.get(id).take();
      room.release(kib(block));
      return block;
    } catch (InterruptedException e) {
      throw AgentThreads.interrupted();
    }
  }

  /**
   * Reading ahead gains only on cores that starting agents leave idle, and it costs collections.
   */
  private static int budgetKib() {
    Runtime jvm = Runtime.getRuntime();
    int megabytes = Math.min(64, 6 * Math.max(1, jvm.availableProcessors() - 1));
    return (int) Math.min(megabytes << 10, (jvm.maxMemory() / 8) >> 10);
  }

  private int kib(RowBlock block) {
    long bytes = 12L * (block.indices().length + block.rows());
    return (int) Math.min(budgetKib, (bytes + 1023) >> 10);
  }

  @Override
  public void close() {
    feeders.close();
  }
}
