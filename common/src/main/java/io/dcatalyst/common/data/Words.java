package io.dcatalyst.common.data;

import static io.dcatalyst.common.io.LineBuffer.endsContent;
import static java.nio.charset.StandardCharsets.UTF_8;

/** Where the words of a LIBSVM line begin and end. The text always holds a line end further on. */
final class Words {
  private Words() {}

  static boolean endsWord(byte[] text, int p) {
    return text[p] == ' ' || endsContent(text[p]) || blankLength(text, p) > 0;
  }

  static int skipBlanks(byte[] text, int start) {
    int p = text[start] == ' ' ? start + 1 : start;
    return text[p] > ' ' ? p : skipMoreBlanks(text, p);
  }

  private static int skipMoreBlanks(byte[] text, int start) {
    int p = start;
    for (int length = blankLength(text, p); length > 0; length = blankLength(text, p)) {
      p += length;
    }
    return p;
  }

  /** No-break spaces count, as do DOS's end mark and the byte-order marks of joined files. */
  private static int blankLength(byte[] text, int p) {
    return switch (text[p] & 0xff) {
      case ' ', '\t', '\f', 0x0B, 0x1A, 0xA0 -> 1;
      case 0xC2 -> text[p + 1] == (byte) 0xA0 ? 2 : 0;
      case 0xEF -> text[p + 1] == (byte) 0xBB && text[p + 2] == (byte) 0xBF ? 3 : 0;
      default -> 0;
    };
  }

  static String wordAt(byte[] text, int start) {
    int end = start;
    while (!endsWord(text, end)) {
      end++;
    }
    return new String(text, start, end - start, UTF_8);
  }

  /** The start of a row, enough for a message, without its comment. */
  static String rowAt(byte[] text, int start) {
    int end = start;
    while (end - start < 4096 && !endsContent(text[end])) {
      end++;
    }
    return new String(text, start, end - start, UTF_8).strip();
  }
}
