package io.dcatalyst.tables;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The kinds of data, which content tells apart and never a file's name. */
enum Format {
  LIBSVM,
  CSV,
  PARQUET,
  XLSX,
  POSTGRES;

  private static final int MAGIC_BYTES = 512;

  /** Null for text, packed or not. */
  static @Nullable Format ofBytes(Lookahead raw) throws IOException {
    String start = raw.start(MAGIC_BYTES);
    if (start.startsWith("\320\317\021\340")) {
      throw new IOException(
          "it is an old .xls workbook, or a workbook with a password; save it as .xlsx with no"
              + " password, or as CSV");
    }
    // A header may start with PARENT too, but it has no control characters.
    if ((start.startsWith("PAR1") || start.startsWith("PARE"))
        && start.chars().anyMatch(c -> c < '\t')) {
      return PARQUET;
    }
    return start.startsWith("PK\3\4") && !Packing.isZippedText(raw) ? XLSX : null;
  }

  static Format ofText(Lookahead text) throws IOException {
    return LibsvmLook.isTable(text.start(Lookahead.MOST_BYTES)) ? CSV : LIBSVM;
  }
}
