package io.dcatalyst.engine.host;

/** One agent's masks. If all agents mask the same lengths in the same order, theirs add up to 0. */
public interface Masks {
  /**
   * Adds masks that were never used before, in place.
   *
   * @param words integers of {@code width} words each, lowest word first; the last may have fewer
   */
  void addTo(long[] words, int width);

  /** A word that nobody else can predict. */
  long random();
}
