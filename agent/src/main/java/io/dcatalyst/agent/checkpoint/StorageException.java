package io.dcatalyst.agent.checkpoint;

import io.dcatalyst.common.InputException;

/** An agent's own disk has failed it, which is no fault of the job's input. */
public final class StorageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public StorageException(String message) {
    super(message);
  }

  /** Keeps the words of a file error, but not its blame. */
  public StorageException(InputException fileError) {
    super(fileError.getMessage(), fileError.getCause());
  }

  public static void guard(Runnable fileWork) {
    try {
      fileWork.run();
    } catch (InputException e) {
      throw new StorageException(e);
    }
  }
}
