package io.dcatalyst.agent.checkpoint;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/**
 * Some texts and named vectors: the format of checkpoints and outcomes. All little-endian:
 *
 * <pre>
 * "DCATVECS" version:int32
 * count:int32 text...
 * count:int32 (text length:int32 double...)...
 * CRC-32C of all the above:int32
 * </pre>
 *
 * where a text is a length and that many bytes of UTF-8.
 */
public record VectorFile(List<String> texts, Map<String, double[]> vectors) {
  private static final byte[] MAGIC = "DCATVECS".getBytes(US_ASCII);
  private static final int VERSION = 1;
  private static final int BUFFER_NUMBERS = 1 << 13;

  public long sizeInBytes() {
    long size = MAGIC.length + 4L * Integer.BYTES;
    for (String text : texts) {
      size += Integer.BYTES + text.getBytes(UTF_8).length;
    }
    for (Map.Entry<String, double[]> entry : vectors.entrySet()) {
      size += 2L * Integer.BYTES + entry.getKey().getBytes(UTF_8).length;
      size += (long) Double.BYTES * entry.getValue().length;
    }
    return size;
  }

  public void writeTo(OutputStream target) throws IOException {
    CheckedOutputStream out = new CheckedOutputStream(target, new CRC32C());
    out.write(MAGIC);
    writeInt(out, VERSION);
    writeInt(out, texts.size());
    for (String text : texts) {
      writeText(out, text);
    }
    writeInt(out, vectors.size());
    byte[] bytes = new byte[BUFFER_NUMBERS * Double.BYTES];
    for (Map.Entry<String, double[]> entry : vectors.entrySet()) {
      double[] vector = entry.getValue();
      writeText(out, entry.getKey());
      writeInt(out, vector.length);
      for (int done = 0, count; done < vector.length; done += count) {
        count = Math.min(BUFFER_NUMBERS, vector.length - done);
        view(bytes).asDoubleBuffer().put(vector, done, count);
        out.write(bytes, 0, count * Double.BYTES);
      }
    }
    writeInt(out, (int) out.getChecksum().getValue());
  }

  public static VectorFile read(Path file) throws IOException {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      return read(in, Files.size(file));
    }
  }

  /**
   * Reads a file of a known size, and trusts no length in it beyond that.
   *
   * @throws IOException saying what is wrong with it
   */
  public static VectorFile read(InputStream source, long size) throws IOException {
    return new Parser(source, size).parse();
  }

  private static void writeText(OutputStream out, String text) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    writeInt(out, bytes.length);
    out.write(bytes);
  }

  private static void writeInt(OutputStream out, int value) throws IOException {
    byte[] bytes = new byte[Integer.BYTES];
    view(bytes).putInt(value);
    out.write(bytes);
  }

  private static ByteBuffer view(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static final class Parser {
    private final CheckedInputStream in;
    private final byte[] buffer = new byte[BUFFER_NUMBERS * Double.BYTES];
    private long remaining;

    Parser(InputStream source, long size) {
      in = new CheckedInputStream(source, new CRC32C());
      remaining = size;
    }

    VectorFile parse() throws IOException {
      if (!Arrays.equals(readBytes(MAGIC.length), MAGIC)) {
        throw new IOException("it is not a file of DCatalyst's");
      }
      int version = readInt();
      if (version != VERSION) {
        throw new IOException(
            "it has format version " + version + ", and this release reads version " + VERSION);
      }
      List<String> texts = new ArrayList<>();
      for (int left = readLength(Integer.BYTES); left > 0; left--) {
        texts.add(readText());
      }
      Map<String, double[]> vectors = new LinkedHashMap<>();
      for (int left = readLength(2 * Integer.BYTES); left > 0; left--) {
        vectors.put(readText(), readVector());
      }
      int expected = (int) in.getChecksum().getValue();
      if (readInt() != expected || remaining != 0) {
        throw new IOException("its checksum is wrong");
      }
      return new VectorFile(texts, vectors);
    }

    private double[] readVector() throws IOException {
      double[] vector = new double[readLength(Double.BYTES)];
      for (int done = 0, count; done < vector.length; done += count) {
        count = Math.min(BUFFER_NUMBERS, vector.length - done);
        fill(buffer, count * Double.BYTES);
        view(buffer).asDoubleBuffer().get(vector, done, count);
      }
      return vector;
    }

    private String readText() throws IOException {
      return new String(readBytes(readLength(1)), UTF_8);
    }

    private int readLength(int bytesEach) throws IOException {
      int length = readInt();
      if (length < 0 || (long) length * bytesEach > remaining) {
        throw new EOFException("it is cut short");
      }
      return length;
    }

    private int readInt() throws IOException {
      fill(buffer, Integer.BYTES);
      return view(buffer).getInt();
    }

    private byte[] readBytes(int count) throws IOException {
      byte[] bytes = new byte[count];
      fill(bytes, count);
      return bytes;
    }

    private void fill(byte[] bytes, int count) throws IOException {
      if (count > remaining || in.readNBytes(bytes, 0, count) < count) {
        throw new EOFException("it is cut short");
      }
      remaining -= count;
    }
  }
}
