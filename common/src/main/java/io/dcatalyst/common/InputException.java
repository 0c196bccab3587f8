package io.dcatalyst.common;

/** Bad usage or input. The message is written for the user: it names the cause and the way out. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public InputException(String message) {
    super(message);
  }

  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
