package io.dcatalyst.launcher.run;

/** The cluster has failed, through no fault of the input. The message names the agent. */
public class ClusterException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public ClusterException(String message) {
    super(message);
  }

  /** One agent will not come back to the job, which others may yet finish. */
  public static final class Gone extends ClusterException {
    private static final long serialVersionUID = 1L;

    public Gone(String message) {
      super(message);
    }
  }

  /** While rows are being loaded, this means that the input is too large. */
  public static final class OutOfMemory extends ClusterException {
    private static final long serialVersionUID = 1L;

    public OutOfMemory(String message) {
      super(message);
    }
  }
}
