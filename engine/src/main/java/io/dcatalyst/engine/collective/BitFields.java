package io.dcatalyst.engine.collective;

/** Small unsigned numbers of one width, as many to a double as fit, from its lowest bits up. */
record BitFields(int bits) {
  /** Wide enough for 0 to {@code largest}. */
  static BitFields upTo(int largest) {
    return new BitFields(Integer.SIZE - Integer.numberOfLeadingZeros(largest));
  }

  int words(int count) {
    int perWord = Long.SIZE / bits;
    return (count + perWord - 1) / perWord;
  }

  double[] pack(int[] fields) {
    double[] words = new double[words(fields.length)];
    for (int w = 0, k = 0; w < words.length; w++) {
      long word = 0;
      for (int shift = 0; shift + bits <= Long.SIZE && k < fields.length; shift += bits) {
        word |= (long) fields[k++] << shift;
      }
      words[w] = Double.longBitsToDouble(word);
    }
    return words;
  }

  /** Reads from the start of {@code words}, which may go on with something else. */
  int[] unpack(double[] words, int count) {
    int[] fields = new int[count];
    long mask = (1L << bits) - 1;
    for (int w = 0, k = 0; k < count; w++) {
      long word = Double.doubleToRawLongBits(words[w]);
      for (int shift = 0; shift + bits <= Long.SIZE && k < count; shift += bits) {
        fields[k++] = (int) ((word >>> shift) & mask);
      }
    }
    return fields;
  }
}
