package io.dcatalyst.engine.host;

/** How agents prove a statement to be their own to those that are not their neighbours. */
public interface Signatures {
  byte[] sign(byte[] statement);

  /** Whether the proof is what that agent's {@link #sign} gave for this very statement. */
  boolean verify(int agent, byte[] statement, byte[] proof);
}
