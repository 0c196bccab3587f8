package io.dcatalyst.agent.transport;

/** Unwinds a job whose epoch has been overtaken, or which has failed or been stopped. */
public final class AttemptOver extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public AttemptOver() {
    super("the attempt is over", null, false, false);
  }
}
