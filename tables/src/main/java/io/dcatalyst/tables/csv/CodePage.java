package io.dcatalyst.tables.csv;

import java.nio.charset.Charset;

/**
 * The encoding of text that is not UTF-8.
 *
 * @param allowsUtf8 whether a cell that is sound UTF-8 is read as such, as in a file of mixed
 *     origin
 */
record CodePage(Charset charset, boolean allowsUtf8) {
  static final CodePage WESTERN = new CodePage(Charset.forName("windows-1252"), true);
}
