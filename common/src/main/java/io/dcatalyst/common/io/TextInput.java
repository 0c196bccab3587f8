package io.dcatalyst.common.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.dcatalyst.common.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;

/**
 * The one place where a user's file becomes text. It unpacks gzip, zlib, bzip2 and xz, drops a
 * byte-order mark and turns UTF-16 and UTF-32 into UTF-8, going by content and never by name. It
 * reads once from start to end, so pipes work.
 */
public final class TextInput {
  private static final char NO_BREAK_SPACE = 0xA0;
  private static final int HEAD_BYTES = 264;
  private static final int TAR_MAGIC_OFFSET = 257;

  private TextInput() {}

  /** A small file, such as a cluster file, whole, with plain spaces and line ends. */
  public static String readString(Path file, int maxBytes) {
    try (InputStream in = open(file)) {
      byte[] bytes = in.readNBytes(maxBytes);
      if (in.read() >= 0) {
        throw new InputException(file + " is longer than the limit of " + maxBytes + " bytes");
      }
      String text = new String(bytes, UTF_8).replace("\r\n", "\n").replace('\r', '\n');
      return text.replace(NO_BREAK_SPACE, ' ');
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, e);
    }
  }

  /** The file as bytes in which ASCII stands for itself. */
  public static InputStream open(Path file) throws IOException {
    InputStream raw = InputFiles.open(file);
    try {
      return decode(raw);
    } catch (IOException | RuntimeException e) {
      raw.close();
      throw e;
    }
  }

  /** As {@link #open}, for bytes from elsewhere. Closing the result closes {@code raw}. */
  public static InputStream decode(InputStream raw) throws IOException {
    PushbackInputStream in = new PushbackInputStream(raw, HEAD_BYTES);
    String head = peek(in);
    Compression compression = Compression.of(head);
    if (compression != null) {
      in = new PushbackInputStream(new Unpacking(compression, in), HEAD_BYTES);
      head = peek(in);
    }
    refuseOtherArchives(head);
    if (head.startsWith("\357\273\277")) {
      in.skipNBytes(3);
      return in;
    }
    if (head.startsWith("\377\376\0\0") || head.startsWith("\0\0\376\377")) {
      return new Transcoding(in, Charset.forName("UTF-32"));
    }
    if (head.startsWith("\377\376") || head.startsWith("\376\377")) {
      in.skipNBytes(2);
      return new Transcoding(in, head.charAt(0) == '\377' ? UTF_16LE : UTF_16BE);
    }
    if (isUnmarkedUtf16(head, 0) || isUnmarkedUtf16(head, 1)) {
      return new Transcoding(in, head.charAt(0) == 0 ? UTF_16BE : UTF_16LE);
    }
    return in;
  }

  private static boolean isUnmarkedUtf16(String head, int high) {
    int low = 1 - high;
    return head.length() >= 4
        && head.charAt(high) == 0
        && head.charAt(high + 2) == 0
        && head.charAt(low) != 0
        && head.charAt(low + 2) != 0;
  }

  private static void refuseOtherArchives(String head) throws IOException {
    String kind;
    if (head.startsWith("PK\3\4")) {
      kind = "a zip archive or a spreadsheet";
    } else if (head.startsWith("(\265/\375")) {
      kind = "compressed with zstd";
    } else if (head.startsWith("ustar", TAR_MAGIC_OFFSET) && head.indexOf(0) >= 0) {
      kind = "a tar archive";
    } else if (Compression.of(head) != null) {
      kind = "compressed twice";
    } else {
      return;
    }
    throw new IOException("it is " + kind + "; give plain text, or text in gzip, bzip2 or xz");
  }

  private static String peek(PushbackInputStream in) throws IOException {
    byte[] head = in.readNBytes(HEAD_BYTES);
    in.unread(head);
    return new String(head, ISO_8859_1);
  }
}
