package io.dcatalyst.agent.transport;

/**
 * Why a job ended without a result. It spreads from agent to agent unchanged.
 *
 * @param agent the one that is gone, or had the error
 * @param message for the user
 */
public record Failure(Kind kind, int agent, String message) {
  /** Decides the launcher's exit code. */
  public enum Kind {
    BAD_INPUT,
    AGENT_LOST,
    AGENT_ERROR,
    CANCELLED
  }
}
