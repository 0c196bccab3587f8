package io.dcatalyst.tables;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;

/** A stream whose start can be seen without being taken, as a pipe needs. */
final class Lookahead extends PushbackInputStream {
  static final int MOST_BYTES = 1 << 15;

  Lookahead(InputStream in) {
    super(in, MOST_BYTES);
  }

  /** The first bytes, as a character each. */
  String start(int bytes) throws IOException {
    byte[] start = readNBytes(bytes);
    unread(start);
    return new String(start, ISO_8859_1);
  }
}
