package io.dcatalyst.engine.masking;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * What an agent floods before a masked job.
 *
 * @param key its X25519 public key, in X.509 form
 * @param proof its signature of the {@link #statement}; empty where agents have no certificates
 */
@SuppressWarnings("ArrayRecordComponent")
record Announcement(boolean hasRows, byte[] key, byte[] proof) {
  /** It names the settings too, so that all sites are known to sum the same things. */
  byte[] statement(int agent, int agents, byte[] settings) {
    ByteArrayDataOutput out = ByteStreams.newDataOutput();
    out.write("dcatalyst masks 1".getBytes(UTF_8));
    out.writeInt(agent);
    out.writeInt(agents);
    out.write(settings);
    out.writeBoolean(hasRows);
    out.write(key);
    return out.toByteArray();
  }

  double[] packed() {
    double[] record = new double[(5 + key.length + proof.length + Double.BYTES - 1) / Double.BYTES];
    ByteBuffer bytes = ByteBuffer.allocate(record.length * Double.BYTES);
    bytes.put((byte) (hasRows ? 1 : 0));
    bytes.putChar((char) key.length).put(key).putChar((char) proof.length).put(proof);
    bytes.rewind().asDoubleBuffer().get(record);
    return record;
  }

  /** Empty if the record is none. */
  static Optional<Announcement> unpack(double[] record) {
    ByteBuffer bytes = ByteBuffer.allocate(record.length * Double.BYTES);
    bytes.asDoubleBuffer().put(record);
    try {
      return Optional.of(new Announcement(bytes.get() != 0, field(bytes), field(bytes)));
    } catch (BufferUnderflowException e) {
      return Optional.empty();
    }
  }

  private static byte[] field(ByteBuffer bytes) {
    byte[] field = new byte[bytes.getChar()];
    bytes.get(field);
    return field;
  }
}
