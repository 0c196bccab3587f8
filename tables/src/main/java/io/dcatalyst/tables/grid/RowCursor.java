package io.dcatalyst.tables.grid;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Goes through a grid from the top. */
public interface RowCursor {
  /** The next row, which the one after may overwrite, or null at the end. */
  @Nullable GridRow next() throws IOException;
}
