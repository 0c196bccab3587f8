package io.dcatalyst.launcher.experiment;

import io.dcatalyst.common.data.RowBuffer;
import io.dcatalyst.common.shard.Shard;
import java.util.ArrayList;
import java.util.List;

/** MNIST's training set as the experiments use it: pixels over 255, even digits against odd. */
record Mnist(List<byte[]> images, byte[] digits) {
  static final int PIXELS = 28 * 28;

  /** The first rows, in contiguous shards. */
  List<Shard> shards(int rows, int agents) {
    List<Shard> shards = new ArrayList<>();
    for (int agent = 0; agent < agents; agent++) {
      Shard.Builder builder = Shard.builder();
      RowBuffer buffer = new RowBuffer(builder::add);
      for (int row = agent * rows / agents; row < (agent + 1) * rows / agents; row++) {
        byte[] image = images.get(row);
        for (int pixel = 0; pixel < PIXELS; pixel++) {
          if (image[pixel] != 0) {
            buffer.addEntry(pixel + 1, Byte.toUnsignedInt(image[pixel]) / 255.0);
          }
        }
        buffer.endRow(digits[row] % 2 == 0 ? 1 : -1);
      }
      buffer.flush();
      shards.add(builder.build());
    }
    return shards;
  }
}
