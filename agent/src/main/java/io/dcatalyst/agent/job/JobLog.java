package io.dcatalyst.agent.job;

import io.dcatalyst.engine.host.Progress;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** What a job has to tell: lines for the agent's log, and progress and notes for the launcher. */
final class JobLog {
  private static final int MAX_NOTES = 32;
  private static final long PROGRESS_LINE_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final AgentLog log;
  private final Job job;
  private final Set<String> notes = new LinkedHashSet<>();
  private volatile @Nullable Progress progress;
  private long progressLineNanos = System.nanoTime();

  JobLog(AgentLog log, Job job) {
    this.log = log;
    this.job = job;
  }

  void info(String message) {
    Progress latest = progress;
    log.info(job, latest == null ? 0 : latest.rounds(), message);
  }

  void note(String sentence) {
    info(sentence);
    synchronized (notes) {
      if (notes.size() < MAX_NOTES) {
        notes.add(sentence);
      }
    }
  }

  List<String> notes() {
    synchronized (notes) {
      return List.copyOf(notes);
    }
  }

  /** For the job's thread alone. */
  void progressed(Progress latest) {
    progress = latest;
    if (System.nanoTime() - progressLineNanos > PROGRESS_LINE_NANOS) {
      progressLineNanos = System.nanoTime();
      info("objective " + latest.objective() + ", gap " + latest.gap());
    }
  }

  @Nullable Progress progress() {
    return progress;
  }
}
