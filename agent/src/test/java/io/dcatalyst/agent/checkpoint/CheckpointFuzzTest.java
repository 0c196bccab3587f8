package io.dcatalyst.agent.checkpoint;

import io.dcatalyst.agent.job.OutcomeCodec;
import io.dcatalyst.agent.job.RowCodec;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.data.Fingerprint;
import io.dcatalyst.common.testing.Fuzzing;
import io.dcatalyst.proto.Rows;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;

/** Whatever bytes a state folder holds as a checkpoint, an outcome or rows are read or refused. */
public class CheckpointFuzzTest {
  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    readVectors(input);
    if (input.length >= Integer.BYTES) {
      readVectors(withRightChecksum(input));
    }
    try {
      new Fingerprint().add(RowCodec.decode(Rows.parseFrom(input)));
    } catch (InputException | IOException refused) {
      // As promised.
    }
  }

  /** Otherwise next to no input would get past the checksum. */
  private static byte[] withRightChecksum(byte[] input) {
    int end = input.length - Integer.BYTES;
    CRC32C crc = new CRC32C();
    crc.update(input, 0, end);
    byte[] repaired = input.clone();
    ByteBuffer.wrap(repaired).order(ByteOrder.LITTLE_ENDIAN).putInt(end, (int) crc.getValue());
    return repaired;
  }

  private static void readVectors(byte[] input) throws IOException {
    VectorFile file;
    try {
      file = parse(input);
    } catch (IOException refused) {
      return;
    }
    byte[] written = write(file);
    if (written.length != file.sizeInBytes() || !Arrays.equals(write(parse(written)), written)) {
      throw new AssertionError("changed by writing");
    }
    try {
      OutcomeCodec.decode("job", file);
    } catch (IOException refused) {
      // As promised.
    }
  }

  private static VectorFile parse(byte[] bytes) throws IOException {
    return VectorFile.read(new ByteArrayInputStream(bytes), bytes.length);
  }

  private static byte[] write(VectorFile file) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    file.writeTo(bytes);
    return bytes.toByteArray();
  }

  @Test
  void survivesDamagedSeeds() throws IOException {
    Fuzzing.replay("checkpoint", 500, CheckpointFuzzTest::fuzzerTestOneInput);
  }
}
