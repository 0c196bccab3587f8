package io.dcatalyst.agent.transport.grpc;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;

/** Walks through a message's vectors as one run of little-endian doubles, a chunk at a time. */
final class VectorCursor {
  static final int CHUNK_NUMBERS = 1 << 15;

  private final double[][] vectors;
  private long remaining;
  private int vector;
  private int offset;

  VectorCursor(double[][] vectors) {
    this.vectors = vectors;
    for (double[] each : vectors) {
      remaining += each.length;
    }
  }

  boolean isDone() {
    return remaining == 0;
  }

  ByteString nextChunk() {
    byte[] bytes = new byte[(int) Math.min(remaining, CHUNK_NUMBERS) * Double.BYTES];
    move(ByteBuffer.wrap(bytes), true);
    return UnsafeByteOperations.unsafeWrap(bytes);
  }

  /** Throws {@link IllegalArgumentException} if the chunk does not fit. */
  void fill(ByteString chunk) {
    if (chunk.size() % Double.BYTES != 0 || chunk.size() / Double.BYTES > remaining) {
      throw new IllegalArgumentException("a message does not have the length that it announced");
    }
    move(chunk.asReadOnlyByteBuffer(), false);
  }

  private void move(ByteBuffer bytes, boolean toBytes) {
    DoubleBuffer numbers = bytes.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
    remaining -= numbers.remaining();
    while (numbers.hasRemaining()) {
      int count = Math.min(numbers.remaining(), vectors[vector].length - offset);
      if (toBytes) {
        numbers.put(vectors[vector], offset, count);
      } else {
        numbers.get(vectors[vector], offset, count);
      }
      offset += count;
      if (offset == vectors[vector].length) {
        vector++;
        offset = 0;
      }
    }
  }
}
