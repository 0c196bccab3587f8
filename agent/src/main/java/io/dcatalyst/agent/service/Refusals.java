package io.dcatalyst.agent.service;

import io.dcatalyst.agent.checkpoint.StorageException;
import io.dcatalyst.agent.job.AgentException;
import io.dcatalyst.agent.transport.grpc.Endpoints;
import io.dcatalyst.common.InputException;
import io.grpc.Status;
import java.util.concurrent.CancellationException;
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
      default -> new AgentException(AgentException.Kind.UNREACHABLE, reason);
    };
  }
}
