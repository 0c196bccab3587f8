package io.dcatalyst.agent.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.primitives.Bytes;
import io.dcatalyst.agent.audit.AuditEntry;
import io.dcatalyst.agent.audit.AuditEntry.Result;
import io.dcatalyst.agent.audit.AuditLog;
import io.dcatalyst.agent.checkpoint.StorageException;
import io.dcatalyst.agent.transport.Failure;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.data.SiteData;
import io.dcatalyst.common.frame.ColumnChoice;
import io.dcatalyst.common.frame.DataFrame;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.ForwardingHost;
import io.dcatalyst.engine.host.Host;
import io.dcatalyst.engine.host.Message;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.host.Signatures;
import io.dcatalyst.engine.policy.Policy;
import io.dcatalyst.engine.policy.PolicyRefusal;
import io.dcatalyst.engine.table.TableJob;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Holds one job to the agent's {@link Safeguards}, and keeps its line of the audit log. */
final class JobGuard {
  private final AgentSetup setup;
  private final Job job;
  private final Policy policy;
  private final AuditEntry entry;

  JobGuard(AgentSetup setup, Job job, AuditEntry entry) {
    this.setup = setup;
    this.job = job;
    this.entry = entry;
    policy = setup.safeguards().policy();
  }

  static AuditEntry entry(AuditLog log, Job job, String askedBy) {
    return new AuditEntry(
        log,
        new AuditEntry.Request(
            job.id(),
            askedBy,
            job.agent(),
            job.topology().size(),
            job.ownData(),
            job.spec().asBriefText()));
  }

  /** Whether this site keeps from the launcher all that its rows could be guessed from. */
  static boolean conceals(AgentSetup setup, Job job) {
    return job.ownData()
        && (job.spec().get(Options.MASKED) || setup.safeguards().policy().inForce());
  }

  /** Before a row is read. */
  void admit() {
    check(
        () -> {
          policy.requireJob(
              !job.ownData(),
              job.spec().get(Options.MASKED),
              job.topology().size(),
              setup.safeguards().signatures().isPresent());
          Optional<ColumnChoice> choice = TableJob.columns(job.spec());
          choice.ifPresentOrElse(
              columns -> policy.requireColumns(columns.required()), policy::requireNoColumns);
          choice
              .flatMap(ColumnChoice::group)
              .ifPresent(group -> policy.requireColumns(List.of(group)));
        });
  }

  /** Once it is known which columns the job takes without naming them. */
  void admit(SiteData rows) {
    if (rows instanceof DataFrame frame) {
      check(() -> policy.requireColumns(frame.profile().namesRead()));
    }
  }

  private void check(Runnable rules) {
    try {
      rules.run();
    } catch (PolicyRefusal refusal) {
      throw refuse(refusal);
    }
  }

  private InputException refuse(PolicyRefusal refusal) {
    String reason = refusal.rule().key() + ": " + refusal.getMessage();
    setup.log().info(job, 0, "refused under " + reason);
    end(Result.REFUSED, reason);
    return new InputException(
        "agent " + job.agent() + " refuses the job under its policy's rule " + reason, refusal);
  }

  /** The job is now the agent's, and the one before it has ended. */
  void accept() {
    entry.keep();
  }

  /**
   * A site that conceals gives −1 for the rows that it has read. Under a policy, only a job that it
   * accepts may count them; under masks, they would tell how many it has dropped.
   */
  long shown(long rows) {
    return conceals(setup, job) ? -1 : rows;
  }

  Outcome run(SiteData rows, Host host, long epoch) {
    // After a restart, the policy may be another.
    admit();
    admit(rows);
    try {
      return setup.program().run(job.spec(), rows, new Guarded(host, epoch));
    } catch (PolicyRefusal refusal) {
      throw refuse(refusal);
    } catch (InputException e) {
      throw conceals(setup, job) && rows instanceof DataFrame frame ? withoutLine(e, frame) : e;
    }
  }

  /** A formula that fails for one value would otherwise tell in which row that is. */
  private InputException withoutLine(InputException e, DataFrame frame) {
    String full = String.valueOf(e.getMessage());
    Matcher place =
        Pattern.compile(Pattern.quote(frame.profile().linePrefix()) + "[0-9]+").matcher(full);
    if (!place.find()) {
      return e;
    }
    setup.log().info(job, 0, full);
    return new InputException(
        place.replaceAll(Matcher.quoteReplacement(frame.profile().name()))
            + " (the line is in that agent's log)",
        e);
  }

  void finished() {
    end(Result.FINISHED, "");
  }

  void failed(Failure cause) {
    end(cause.kind() == Failure.Kind.CANCELLED ? Result.CANCELLED : Result.FAILED, cause.message());
  }

  /** What was sent is on the disk already, so a full disk costs the job nothing now. */
  void end(Result result, String reason) {
    try {
      entry.end(result, reason);
    } catch (StorageException e) {
      setup.log().info(job, 0, "the audit log lacks this job's end: " + e.getMessage());
    }
  }

  private final class Guarded extends ForwardingHost {
    /** Keeps a signature from serving in another job or attempt. */
    private final byte[] context;

    Guarded(Host host, long epoch) {
      super(host);
      context = ("dcatalyst job " + job.id() + " epoch " + epoch + "\n").getBytes(UTF_8);
    }

    @Override
    public Policy policy() {
      return policy;
    }

    @Override
    public Optional<Signatures> signatures() {
      return setup
          .safeguards()
          .signatures()
          .map(
              own ->
                  new Signatures() {
                    @Override
                    public byte[] sign(byte[] statement) {
                      return own.sign(Bytes.concat(context, statement));
                    }

                    @Override
                    public boolean verify(int agent, byte[] statement, byte[] proof) {
                      return own.verify(agent, Bytes.concat(context, statement), proof);
                    }
                  });
    }

    @Override
    public void disclose(Disclosure what) {
      entry.sending(what, job.spec().get(Options.MASKED) && !what.clear());
      super.disclose(what);
    }

    @Override
    public Message[] exchange(Message[] outgoing) {
      for (Message message : outgoing) {
        entry.count(message.payloadBytes());
      }
      return super.exchange(outgoing);
    }
  }
}
