package io.dcatalyst.common.data;

import io.dcatalyst.common.InputException;

/** Which agent gets which rows. */
public enum Partition {
  /** Each run of m rows goes to the m agents in a fresh random order. */
  SHUFFLED("shuffled"),

  /** Agent i has rows ⌊iN/m⌋ to ⌊(i+1)N/m⌋ − 1. */
  CONTIGUOUS("contiguous"),

  /** Contiguous after a stable sort by label. */
  BY_LABEL("by-label");

  private final String text;

  Partition(String text) {
    this.text = text;
  }

  public static Partition named(String text) {
    for (Partition partition : values()) {
      if (partition.text.equals(text)) {
        return partition;
      }
    }
    throw new InputException("--partition " + text + ": expected shuffled, contiguous or by-label");
  }

  /** The value of {@code --partition}. */
  @Override
  public String toString() {
    return text;
  }
}
