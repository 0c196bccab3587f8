package io.dcatalyst.common.frame;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import io.dcatalyst.common.encoding.Levels;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Numbers a column's texts as they come. Once told to forget them it only estimates how many
 * differ, by HyperLogLog (Flajolet et al., 2007), to about 1%.
 */
final class TextDictionary {
  private static final int BYTES_PER_ENTRY = 100;
  private static final int REGISTER_BITS = 13;

  private Map<String, Integer> codes = new LinkedHashMap<>();
  private byte[] registers = {};
  private long bytes;

  /** 0 for every text, once they are forgotten. */
  int code(String text) {
    if (!isListed()) {
      register(text);
      return 0;
    }
    Integer known = codes.get(text);
    if (known != null) {
      return known;
    }
    int code = codes.size();
    codes.put(text, code);
    bytes += BYTES_PER_ENTRY + 2L * text.length();
    if (code == Levels.MOST) {
      forget();
    }
    return code;
  }

  boolean isListed() {
    return registers.length == 0;
  }

  List<String> texts() {
    return List.copyOf(codes.keySet());
  }

  /** Roughly, what it takes of the heap. */
  long bytes() {
    return bytes;
  }

  void forget() {
    registers = new byte[1 << REGISTER_BITS];
    codes.keySet().forEach(this::register);
    codes = Map.of();
    bytes = 0;
  }

  static long hash(String text) {
    return Hashing.farmHashFingerprint64().hashBytes(text.getBytes(UTF_8)).asLong();
  }

  private void register(String text) {
    long hash = hash(text);
    int at = (int) (hash >>> (Long.SIZE - REGISTER_BITS));
    int rank = Long.numberOfLeadingZeros(hash << REGISTER_BITS) + 1;
    registers[at] = (byte) Math.max(registers[at], rank);
  }

  long distinct() {
    if (isListed()) {
      return codes.size();
    }
    double size = registers.length;
    double harmonic = 0;
    int empty = 0;
    for (byte rank : registers) {
      harmonic += Math.scalb(1.0, -rank);
      empty += rank == 0 ? 1 : 0;
    }
    double estimate = 0.7213 * size * size / harmonic;
    return Math.round(
        estimate < 2.5 * size && empty > 0 ? size * StrictMath.log(size / empty) : estimate);
  }
}
