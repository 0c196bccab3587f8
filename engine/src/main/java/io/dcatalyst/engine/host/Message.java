package io.dcatalyst.engine.host;

/**
 * What one agent sends one neighbour in one round: any number of vectors. Nobody may change them
 * once sent, so the same message can go to several neighbours, and be sent again, without a copy.
 */
public record Message(double[]... parts) {
  public static final Message EMPTY = new Message();

  public long payloadBytes() {
    long numbers = 0;
    for (double[] part : parts) {
      numbers += part.length;
    }
    return numbers * Double.BYTES;
  }
}
