package io.dcatalyst.agent.job;

import com.google.common.base.Throwables;
import java.io.PrintStream;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;

/** An agent's log: a line for each event, with the time in UTC. It never throws. */
public final class AgentLog {
  private final PrintStream out;

  public AgentLog(PrintStream out) {
    this.out = out;
  }

  public void info(String message) {
    Instant now = Instant.ofEpochMilli(System.currentTimeMillis());
    // Messages may quote a peer, who must not be able to forge a line.
    out.println(
        LocalDateTime.ofInstant(now, ZoneOffset.UTC) + "Z " + message.replace("\n", "\n  "));
    out.flush();
  }

  public void info(Job job, long round, String message) {
    info("agent=" + job.agent() + " job=" + job.id() + " round=" + round + " " + message);
  }

  public void defect(Throwable thrown) {
    info(Throwables.getStackTraceAsString(thrown).strip());
  }
}
