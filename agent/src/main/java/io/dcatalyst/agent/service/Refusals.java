package io.dcatalyst.agent.service;

import com.google.common.base.Throwables;
import io.dcatalyst.agent.checkpoint.StorageException;
import io.dcatalyst.agent.job.AgentException;
import io.dcatalyst.agent.transport.grpc.Endpoints;
import io.dcatalyst.common.InputException;
import io.grpc.Status;
import java.security.cert.CertificateException;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Carries an agent's refusals across a call, so that a launcher sees what a local caller would. */
final class Refusals {
  private Refusals() {}

  /** Null for a defect. */
  static @Nullable Status encode(Throwable thrown) {
    Status code = null;
    if (thrown instanceof InputException) {
      code = Status.INVALID_ARGUMENT;
    } else if (thrown instanceof StorageException) {
      code = Status.FAILED_PRECONDITION;
    } else if (thrown instanceof CancellationException) {
      code = Status.UNAVAILABLE;
    } else if (thrown instanceof AgentException refusal) {
      code =
          switch (refusal.kind()) {
            case BUSY -> Status.ALREADY_EXISTS;
            case NO_SUCH_JOB -> Status.NOT_FOUND;
            case REFUSED -> Status.FAILED_PRECONDITION;
            case UNREACHABLE -> Status.UNAVAILABLE;
          };
    }
    return code == null ? null : code.withDescription(thrown.getMessage());
  }

  static RuntimeException decode(Throwable thrown) {
    if (Thread.currentThread().isInterrupted()) {
      return new CancellationException("interrupted");
    }
    String reason = Endpoints.reason(thrown);
    return switch (Status.fromThrowable(thrown).getCode()) {
      case INVALID_ARGUMENT -> new InputException(reason);
      case ALREADY_EXISTS -> new AgentException(AgentException.Kind.BUSY, reason);
      case NOT_FOUND -> new AgentException(AgentException.Kind.NO_SUCH_JOB, reason);
      case FAILED_PRECONDITION, PERMISSION_DENIED, UNAUTHENTICATED, RESOURCE_EXHAUSTED ->
          new AgentException(AgentException.Kind.REFUSED, reason);
      case UNIMPLEMENTED ->
          new AgentException(
              AgentException.Kind.REFUSED, "it is not a DCatalyst agent of this protocol version");
      case DEADLINE_EXCEEDED ->
          new AgentException(AgentException.Kind.UNREACHABLE, "it does not answer");
      default -> ofConnection(thrown, reason);
    };
  }

  /** A handshake that has been refused will be refused again, so it is not worth waiting for. */
  private static AgentException ofConnection(Throwable thrown, String reason) {
    List<Throwable> causes = Throwables.getCausalChain(thrown);
    boolean inTls = causes.stream().anyMatch(SSLException.class::isInstance);
    String refusal = null;
    if (causes.stream().anyMatch(CertificateException.class::isInstance)) {
      refusal =
          "its certificate is not accepted here ("
              + reason
              + "); the launcher and the agents need certificates from one authority, in date and for the names that are dialled";
    } else if (inTls && reason.startsWith("not an SSL/TLS record")) {
      refusal = "it does not use TLS; start it with --tls, or take tls out of the cluster file";
    } else if (inTls && reason.toLowerCase(Locale.ROOT).contains("alert")) {
      refusal = "it does not accept the launcher's certificate (" + reason + ")";
    }
    if (refusal != null) {
      return new AgentException(AgentException.Kind.REFUSED, refusal);
    }
    return new AgentException(
        AgentException.Kind.UNREACHABLE,
        reason.startsWith("Network closed")
            ? "it closed the connection, as an agent with --tls does if the cluster file has no tls"
            : reason);
  }
}
