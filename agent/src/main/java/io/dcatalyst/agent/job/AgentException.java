package io.dcatalyst.agent.job;

/** An agent has refused a request for a reason other than bad input, or has not answered. */
public final class AgentException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Only {@link #UNREACHABLE} is worth another try as it is. */
  public enum Kind {
    BUSY,
    NO_SUCH_JOB,
    REFUSED,
    UNREACHABLE
  }

  private final Kind kind;

  /** The message follows the agent's name and a colon. */
  public AgentException(Kind kind, String message) {
    super(message);
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }
}
