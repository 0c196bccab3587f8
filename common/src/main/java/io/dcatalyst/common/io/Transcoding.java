package io.dcatalyst.common.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import org.apache.commons.io.input.ReaderInputStream;

/** Text in a wide encoding, as UTF-8. What cannot be decoded becomes U+FFFD. */
final class Transcoding extends BulkInputStream {
  private final InputStream utf8;

  Transcoding(InputStream wide, Charset charset) throws IOException {
    utf8 =
        ReaderInputStream.builder()
            .setReader(new InputStreamReader(wide, charset))
            .setCharset(UTF_8)
            .get();
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    return utf8.read(into, offset, length);
  }

  @Override
  public void close() throws IOException {
    utf8.close();
  }
}
