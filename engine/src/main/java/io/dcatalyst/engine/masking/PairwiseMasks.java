package io.dcatalyst.engine.masking;

import io.dcatalyst.engine.collective.WideIntegers;
import io.dcatalyst.engine.host.Masks;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.List;
import javax.crypto.Cipher;
import javax.crypto.ShortBufferException;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * Each pair of agents expands its seed with AES in counter mode. The lower id adds the stream and
 * the higher subtracts it. A stream only ever moves on, so no mask is used twice.
 */
final class PairwiseMasks implements Masks {
  /** So many words are masked at a time, to stay in the cache. A multiple of every width. */
  private static final int PIECE = 1024;

  private final int id;
  private final Cipher[] streams;
  private final SecureRandom random = new SecureRandom();
  private final byte[] zeros = new byte[PIECE * Long.BYTES];
  private final ByteBuffer bytes = ByteBuffer.allocate(zeros.length).order(ByteOrder.LITTLE_ENDIAN);
  private final long[] mask = new long[PIECE];

  /** Takes the seeds shared with all other agents, in the order of their ids. */
  PairwiseMasks(int id, List<byte[]> seeds) throws GeneralSecurityException {
    this.id = id;
    streams = new Cipher[seeds.size()];
    for (int other = 0; other < streams.length; other++) {
      streams[other] = Cipher.getInstance("AES/CTR/NoPadding");
      // A seed serves one stream, so the counter can start at 0.
      streams[other].init(
          Cipher.ENCRYPT_MODE,
          new SecretKeySpec(seeds.get(other), "AES"),
          new IvParameterSpec(new byte[16]));
    }
  }

  @Override
  public void addTo(long[] words, int width) {
    for (int from = 0; from < words.length; from += PIECE) {
      int count = Math.min(PIECE, words.length - from);
      for (int other = 0; other < streams.length; other++) {
        draw(streams[other], count);
        WideIntegers.add(other < id, mask, words, from, count, width);
      }
    }
  }

  private void draw(Cipher stream, int count) {
    try {
      int length = count * Long.BYTES;
      if (stream.update(zeros, 0, length, bytes.array()) != length) {
        throw new IllegalStateException("this Java's AES/CTR holds bytes back");
      }
    } catch (ShortBufferException e) {
      throw new IllegalStateException(e);
    }
    bytes.asLongBuffer().get(mask, 0, count);
  }

  @Override
  public long random() {
    return random.nextLong();
  }
}
