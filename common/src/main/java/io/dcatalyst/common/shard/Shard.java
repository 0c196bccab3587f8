package io.dcatalyst.common.shard;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.base.Suppliers;
import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.data.SiteData;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One agent's rows, never changed once built. It depends on no setting, so jobs can share it. Its
 * features are numbered from 0 without gaps, so ids that it does not use cost it nothing.
 */
public final class Shard implements SiteData {
  final Block[] blocks;

  /** The number of rows before each block, and then of all. */
  final int[] firstRows;

  private final double largestValue;
  private final double[] labels;
  private final FeatureIds ids;
  private final RowAttributes attributes;
  private final Supplier<PackedRows> packed = Suppliers.memoize(() -> new PackedRows(this));

  private Shard(Builder builder, RowAttributes attributes) {
    this.attributes = attributes;
    ids = FeatureIds.of(builder.used);
    // In place, so that no more than one block is ever held twice.
    builder.blocks.replaceAll(block -> block.renumbered(ids.positions()));
    blocks = builder.blocks.toArray(new Block[0]);
    firstRows = new int[blocks.length + 1];
    for (int b = 0; b < blocks.length; b++) {
      firstRows[b + 1] = firstRows[b] + blocks[b].rows;
    }
    labels = Arrays.copyOf(builder.labels, builder.rows);
    largestValue = builder.largestValue;
  }

  public static Builder builder() {
    return new Builder();
  }

  @Override
  public int rows() {
    return labels.length;
  }

  public double label(int row) {
    return labels[row];
  }

  public RowAttributes attributes() {
    return attributes;
  }

  /** Those that the rows store, as the user wrote them. */
  public FeatureIds ids() {
    return ids;
  }

  /** As the user wrote it; {@link Integer#MAX_VALUE} if no row has an entry. */
  public int lowestIndex() {
    return ids.size() == 0 ? Integer.MAX_VALUE : ids.id(0);
  }

  /** As the user wrote it; −1 if no row has an entry. */
  public int highestIndex() {
    return ids.highest();
  }

  /** The largest absolute value of an entry. */
  public double largestValue() {
    return largestValue;
  }

  /** The stored entries, which is what one pass costs. */
  public long entries() {
    long entries = 0;
    for (Block block : blocks) {
      entries += block.entries();
    }
    return entries;
  }

  /** Made when a method first needs it, and shared by all folds. */
  PackedRows packed() {
    return packed.get();
  }

  int blockOf(int row) {
    int found = Arrays.binarySearch(firstRows, row);
    return found >= 0 ? found : -found - 2;
  }

  /** Takes blocks as they arrive, and keeps each in the cheaper of the two forms. */
  public static final class Builder {
    private final List<Block> blocks = new ArrayList<>();
    private double[] labels = new double[0];
    private int rows;
    private double largestValue;
    private final BitSet used = new BitSet();
    private @Nullable Shard built;

    private Builder() {}

    public void add(RowBlock block) {
      checkState(built == null, "the shard has been built");
      if (block.rows() == 0) {
        return;
      }
      checkState(block.rows() < (1 << 30) - rows, "an agent holds fewer than 2^30 rows");
      int lowest = Integer.MAX_VALUE;
      int highest = -1;
      int[] starts = block.starts();
      for (int j = 0; j < block.rows(); j++) {
        if (starts[j + 1] > starts[j]) {
          lowest = Math.min(lowest, block.indices()[starts[j]]);
          highest = Math.max(highest, block.indices()[starts[j + 1] - 1]);
        }
      }
      long cells = highest < 0 ? 0 : (highest - lowest + 1L) * block.rows();
      // From two thirds on, whole rows are smaller as well as faster.
      boolean dense = cells > 0 && 3L * block.indices().length >= 2 * cells;
      Block stored =
          dense ? new DenseBlock(block, lowest, highest - lowest + 1) : new SparseBlock(block);
      stored.mark(used);
      for (double value : block.values()) {
        if (Math.abs(value) > largestValue) {
          largestValue = Math.abs(value);
        }
      }
      blocks.add(stored);
      if (labels.length < rows + block.rows()) {
        labels = Arrays.copyOf(labels, (rows + block.rows()) / 2 * 3 + 2);
      }
      System.arraycopy(block.labels(), 0, labels, rows, block.rows());
      rows += block.rows();
    }

    public Shard build() {
      return build(RowAttributes.NONE);
    }

    public Shard build(RowAttributes attributes) {
      if (built == null) {
        built = new Shard(this, attributes);
      }
      return built;
    }
  }
}
