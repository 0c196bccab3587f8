package io.dcatalyst.launcher.cli;

/** The exit codes of every command. */
public final class ExitCode {
  public static final int OK = 0;
  public static final int DEFECT = 1;
  public static final int BAD_INPUT = 2;
  public static final int NOT_CERTIFIED = 3;
  public static final int CLUSTER_FAILED = 4;
  public static final int INTERRUPTED = 130;

  private ExitCode() {}
}
