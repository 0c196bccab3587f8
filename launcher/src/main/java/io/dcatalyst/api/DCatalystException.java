package io.dcatalyst.api;

import io.dcatalyst.common.InputException;
import io.dcatalyst.launcher.run.ClusterException;
import java.util.function.Supplier;

/** A failure that is no defect. The message is the one that the command line would print. */
public final class DCatalystException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** What failed. */
  public enum Kind {
    /** An option, a file or an array is wrong: the command line's exit code 2. */
    BAD_INPUT,
    /** An agent has failed or is gone: exit code 4. */
    CLUSTER_FAILED
  }

  /** See {@link #kind()}. */
  private final Kind kind;

  private DCatalystException(Kind kind, RuntimeException cause) {
    super(cause.getMessage(), cause);
    this.kind = kind;
  }

  /** {@return what failed} */
  public Kind kind() {
    return kind;
  }

  static DCatalystException badInput(String message) {
    return new DCatalystException(Kind.BAD_INPUT, new InputException(message));
  }

  /** Keeps the internal exception types from reaching the caller. */
  static <T> T translating(Supplier<T> work) {
    try {
      return work.get();
    } catch (InputException e) {
      throw new DCatalystException(Kind.BAD_INPUT, e);
    } catch (ClusterException e) {
      throw new DCatalystException(Kind.CLUSTER_FAILED, e);
    }
  }
}
