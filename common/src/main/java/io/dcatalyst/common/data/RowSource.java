package io.dcatalyst.common.data;

import java.util.List;
import java.util.function.Consumer;

/** Rows that can be read once, in order: a file, arrays or a generator. */
@FunctionalInterface
public interface RowSource {
  /** Hands over all rows on the calling thread, and returns notes for the user. */
  List<String> read(Consumer<RowBlock> sink);
}
