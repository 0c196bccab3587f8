package io.dcatalyst.launcher.run;

import io.dcatalyst.agent.job.FolderLock;
import io.dcatalyst.agent.job.Job;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.regression.Study;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.engine.table.TableJob;
import io.dcatalyst.launcher.data.Dealer;
import io.dcatalyst.launcher.data.UserData;
import io.dcatalyst.launcher.predict.Evaluation;
import io.dcatalyst.launcher.predict.Scores;
import io.dcatalyst.launcher.predict.TableEvaluation;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** One run: a request in, a result out. It writes nothing but the agents' state folders. */
public final class Training {
  private static final Duration LOCK_PATIENCE = Duration.ofMillis(500);

  private final TrainRequest request;
  private final TrainListener listener;
  private final String jobId = HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
  private final Queue<String> events = new ConcurrentLinkedQueue<>();
  private volatile boolean cancelled;
  private volatile boolean started;
  private @Nullable Thread runner;

  public Training(TrainRequest request, TrainListener listener) {
    this.request = request;
    this.listener = listener;
  }

  /**
   * Blocks until the job has ended. If this thread is interrupted, local agents checkpoint and
   * exit, and those of a cluster go on alone.
   *
   * @throws InputException for bad settings or data
   * @throws ClusterException if an agent fails or is gone; checkpoints are kept
   * @throws CancellationException after {@link #cancel} or an interrupt
   */
  public TrainResult run() {
    synchronized (this) {
      if (cancelled) {
        throw new CancellationException("cancelled");
      }
      runner = Thread.currentThread();
    }
    try {
      return train();
    } catch (InputException | ClusterException e) {
      // An interrupt shows up as a failure of whatever was being read at the time.
      throw Thread.currentThread().isInterrupted() ? new CancellationException("interrupted") : e;
    } finally {
      synchronized (this) {
        runner = null;
        if (cancelled) {
          Thread.interrupted();
        }
      }
    }
  }

  /** Ends the job on a cluster too. Checkpoints are kept. Any thread may call it. */
  public synchronized void cancel() {
    cancelled = true;
    if (runner != null) {
      runner.interrupt();
    }
  }

  /** Whether agents have been told to start, so that there may be something to resume or fetch. */
  public boolean hasStarted() {
    return started;
  }

  private TrainResult train() {
    long begin = System.nanoTime();
    TrainingProgram.check(request.spec());
    TrainingData data = request.data();
    if (data == null && request.spec().has(Options.SITE_COLUMN)) {
      throw new InputException("--site-column splits a pooled table, and so needs DATA");
    }
    try (Dealer dealer = data == null ? null : data.dealer(request.spec(), request.shape())) {
      return train(dealer, begin);
    }
  }

  /** Several files, or a column of sites, bring their own number of agents. */
  private ClusterShape shape(@Nullable Dealer dealer) {
    if (dealer != null
        && dealer.sites().isEmpty()
        && Study.of(request.spec()).filter(Study::dependsOnSites).isPresent()) {
      return shapeOfOneSite();
    }
    if (dealer == null || dealer.sites().isEmpty()) {
      return request.placement().settle(request.shape());
    }
    long sites = dealer.sites().getAsInt();
    boolean counted = request.options().has(LaunchOptions.AGENTS);
    ClusterShape shape =
        request
            .placement()
            .settle((counted ? request : request.with(LaunchOptions.AGENTS, sites)).shape());
    if (shape.agents() != sites) {
      throw new InputException(
          "the data has "
              + sites
              + " sites, each for an agent of its own, but there are "
              + shape.agents()
              + " agents");
    }
    if (request.options().has(LaunchOptions.PARTITION)) {
      listener.event("--partition is not used, since each site keeps its own rows");
    }
    return shape;
  }

  /** One table is one site, so dealing it out by default would change a study's answer. */
  private ClusterShape shapeOfOneSite() {
    boolean counted = request.options().has(LaunchOptions.AGENTS);
    ClusterShape shape =
        request
            .placement()
            .settle((counted ? request : request.with(LaunchOptions.AGENTS, 1L)).shape());
    if (shape.agents() > 1) {
      listener.event(
          "this model takes each of the "
              + shape.agents()
              + " agents for a site, so its answer depends on how the rows are dealt;"
              + " name the real sites with --site-column");
    }
    return shape;
  }

  private TrainResult train(@Nullable Dealer dealer, long begin) {
    ClusterShape layout = shape(dealer);
    Job job =
        new Job(
            jobId,
            0,
            request.spec(),
            request.placement().graph(layout, request.spec().get(Options.SEED)),
            layout.asText(),
            request.peerTimeout(),
            request.resume(),
            request.data() == null);
    Path out = request.out();
    DataOrigin origin;
    CollectedResult collected;
    long up;
    long loaded;
    long solved;
    try (FolderLock unused = FolderLock.take(out, LOCK_PATIENCE, "another run is using " + out);
        Cluster cluster = request.placement().open(job, out, events::add)) {
      job = withIndexBaseOfTest(job);
      if (cluster.outlivesLauncher()) {
        AgentHandshake.awaitFree(cluster, job.peerTimeout(), this::eventNow);
      }
      Submission submission = new Submission(cluster, job, dealer);
      try {
        origin = submission.load(listener::event);
        up = submission.upNanos();
        loaded = System.nanoTime();
        listener.loaded(jobId, cluster.size(), submission.rows());
        started = true;
        cluster.started();
        collected =
            new JobWatcher(
                    cluster, jobId, job.quorum(), job.peerTimeout(), listener, submission, events)
                .await();
        solved = System.nanoTime();
      } catch (RuntimeException e) {
        abandon(cluster);
        throw e;
      }
      if (cluster.outlivesLauncher()) {
        AgentHandshake.tellAll(cluster, id -> cluster.agent(id).release(jobId));
      }
    }
    Scores scores = null;
    try {
      Path test = request.test();
      if (test != null) {
        scores = Evaluation.of(TrainResult.model(job.spec(), collected.outcome()), test);
      }
    } catch (InputException e) {
      collected = collected.withNote("The test file was not scored: " + e.getMessage() + ".");
    }
    Timings seconds =
        new Timings(
            Timings.seconds(begin, up),
            Timings.seconds(up, loaded),
            Timings.seconds(loaded, solved),
            Timings.seconds(begin, System.nanoTime()));
    return new TrainResult(job, request.placement().name(), origin, collected, seconds, scores);
  }

  /** Reading the test file first also refuses a bad one before it has cost a run. */
  private Job withIndexBaseOfTest(Job job) {
    Path test = request.test();
    if (test != null && TableJob.isTable(job.spec())) {
      TableEvaluation.check(UserData.of(test), TableJob.scored(job.spec()));
      return job;
    }
    if (test == null
        || !Evaluation.hasIndexZero(test)
        || job.spec().find(Options.INDEX_BASE).isPresent()) {
      return job;
    }
    listener.event(test + " uses index 0, so the whole run is zero-based");
    return job.withSpec(job.spec().with(Options.INDEX_BASE, 0L));
  }

  private synchronized void eventNow(String sentence) {
    listener.event(sentence);
  }

  private void abandon(Cluster cluster) {
    boolean interrupted = Thread.currentThread().isInterrupted();
    if (!cluster.outlivesLauncher()) {
      if (interrupted && started) {
        cluster.suspend();
      }
    } else if (!started) {
      AgentHandshake.tellAll(cluster, id -> cluster.agent(id).release(jobId));
    } else if (cancelled) {
      AgentHandshake.tellAll(cluster, id -> cluster.agent(id).cancel(jobId));
    }
  }
}
