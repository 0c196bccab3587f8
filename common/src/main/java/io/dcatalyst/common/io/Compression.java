package io.dcatalyst.common.io;

import org.jspecify.annotations.Nullable;

/** The kinds of compression that are read. */
enum Compression {
  GZIP("\037\213"),
  /** At the default level, as in Hadoop's {@code .deflate} files. */
  ZLIB("x\234"),
  BZIP2("BZh"),
  XZ("\3757zXZ\0");

  private final String magic;

  Compression(String magic) {
    this.magic = magic;
  }

  /** The kind that starts with these bytes, given as a character each. */
  static @Nullable Compression of(String head) {
    for (Compression kind : values()) {
      if (head.startsWith(kind.magic)) {
        return kind;
      }
    }
    return null;
  }
}
