package io.dcatalyst.common.io;

import com.google.common.base.CharMatcher;
import io.dcatalyst.common.InputException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;

/** Words for what went wrong with a file. */
public final class FileErrors {
  private static final int MAX_QUOTED_CHARS = 40;

  private FileErrors() {}

  public static InputException cannotRead(Object file, IOException cause) {
    return new InputException("cannot read " + file + ": " + reason(cause), cause);
  }

  public static InputException cannotWrite(Path file, IOException cause) {
    return new InputException("cannot write " + file + ": " + reason(cause), cause);
  }

  public static InputException atLine(Object file, long line, String problem) {
    return new InputException(file + ", line " + line + ": " + problem);
  }

  /** A piece of a user's file, made short and safe to print on a terminal. */
  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("'");
    text.codePoints()
        .limit(MAX_QUOTED_CHARS)
        .map(c -> Character.isISOControl(c) ? '?' : c)
        .forEach(quoted::appendCodePoint);
    boolean cut = text.codePointCount(0, text.length()) > MAX_QUOTED_CHARS;
    return quoted.append(cut ? "...'" : "'").toString();
  }

  /** All of a user's text, without what would steer a terminal. */
  public static String printable(String text) {
    return CharMatcher.javaIsoControl().replaceFrom(text, '?');
  }

  public static String reason(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (e instanceof FileAlreadyExistsException exists) {
      return exists.getFile() + " is in the way";
    }
    if (e instanceof FileSystemException failure && failure.getReason() != null) {
      return failure.getReason();
    }
    String message = Objects.requireNonNullElse(e.getMessage(), e.getClass().getSimpleName());
    if (e instanceof FileNotFoundException && message.endsWith(")")) {
      // "path (reason)", and the caller has named the path already.
      return message.substring(message.lastIndexOf('(') + 1, message.length() - 1);
    }
    return message;
  }
}
