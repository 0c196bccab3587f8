package io.dcatalyst.common;

/** Bad usage or input. The message is written for the user: it names the cause and the way out. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private boolean quotesNamesOnly;

  public InputException(String message) {
    super(message);
  }

  /** One whose message quotes the names of columns and no cell, so that it may leave a site. */
  public static InputException aboutColumns(String message) {
    InputException refusal = new InputException(message);
    refusal.quotesNamesOnly = true;
    return refusal;
  }

  public boolean quotesNamesOnly() {
    return quotesNamesOnly;
  }

  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
