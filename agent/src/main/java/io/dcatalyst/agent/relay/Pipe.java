package io.dcatalyst.agent.relay;

import com.google.protobuf.ByteString;

/** Takes one direction of a tunnel's bytes. Any thread may call it, and no call blocks. */
interface Pipe {
  /** One TLS record, so that a slow link shows life often. */
  int MOST_BYTES = 16 << 10;

  /** The caller writes no more until {@code next} has been run. */
  void write(ByteString bytes, Runnable next);

  /** May be called again. */
  void close(String reason);
}
