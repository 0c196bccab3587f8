package io.dcatalyst.common.data;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.FileErrors;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;

/** A temporary file of blocks. On Unix it has no name, so not even a kill leaves it behind. */
final class Spill implements AutoCloseable {
  private static final int HEADER_BYTES = 2 * Integer.BYTES;

  private final FileChannel channel;
  private ByteBuffer scratch = ByteBuffer.allocate(0);
  private long size;

  Spill() {
    try {
      channel =
          FileChannel.open(
              Files.createTempFile("dcatalyst-", ".rows"), READ, WRITE, DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** The position of the next block to be appended. */
  long size() {
    return size;
  }

  static int bytes(RowBlock block) {
    return bytes(block.rows(), block.indices().length);
  }

  private static int bytes(int rows, int entries) {
    return HEADER_BYTES + Integer.BYTES + (rows + entries) * (Double.BYTES + Integer.BYTES);
  }

  void append(RowBlock block) {
    ByteBuffer out = scratch(bytes(block)).putInt(block.rows()).putInt(block.indices().length);
    out.asDoubleBuffer().put(block.labels()).put(block.values());
    out.position(HEADER_BYTES + (block.rows() + block.values().length) * Double.BYTES);
    out.asIntBuffer().put(block.starts()).put(block.indices());
    out.rewind();
    try {
      while (out.hasRemaining()) {
        size += channel.write(out, size);
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  RowBlock read(long position) {
    ByteBuffer header = load(position, HEADER_BYTES);
    int rows = header.getInt();
    int entries = header.getInt();
    RowBlock block =
        new RowBlock(new double[rows], new int[rows + 1], new int[entries], new double[entries]);
    ByteBuffer in = load(position + HEADER_BYTES, bytes(block) - HEADER_BYTES);
    in.asDoubleBuffer().get(block.labels()).get(block.values());
    in.position((rows + entries) * Double.BYTES);
    in.asIntBuffer().get(block.starts()).get(block.indices());
    return block;
  }

  private ByteBuffer load(long position, int length) {
    ByteBuffer in = scratch(length);
    try {
      while (in.hasRemaining()) {
        if (channel.read(in, position + in.position()) < 0) {
          throw new EOFException("the temporary file was cut short");
        }
      }
    } catch (IOException e) {
      throw failure(e);
    }
    return in.flip();
  }

  private ByteBuffer scratch(int length) {
    if (scratch.capacity() < length) {
      scratch = ByteBuffer.allocate(length + length / 4).order(ByteOrder.nativeOrder());
    }
    return scratch.clear().limit(length);
  }

  private static InputException failure(IOException e) {
    return new InputException(
        "cannot keep rows in the temporary folder "
            + System.getProperty("java.io.tmpdir")
            + ": "
            + FileErrors.reason(e)
            + "; name another with JAVA_OPTS=-Djava.io.tmpdir=DIR, or use --partition shuffled, which needs none",
        e);
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw failure(e);
    }
  }
}
