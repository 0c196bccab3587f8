package io.dcatalyst.common.data;

import java.util.function.Consumer;

/**
 * Rows kept in a temporary file, so that a source is read once and its rows any number of times.
 */
public final class Spool implements AutoCloseable {
  private final Spill file = new Spill();

  public void add(RowBlock block) {
    file.append(block);
  }

  public void replay(Consumer<RowBlock> sink) {
    for (long position = 0; position < file.size(); ) {
      RowBlock block = file.read(position);
      position += Spill.bytes(block);
      sink.accept(block);
    }
  }

  @Override
  public void close() {
    file.close();
  }
}
