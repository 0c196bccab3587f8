package io.dcatalyst.agent.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.data.RowBuffer;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.StrengthList;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.shard.FeatureIds;
import io.dcatalyst.engine.host.MemoryCluster;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.testing.Averaging;
import io.dcatalyst.proto.Rows;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CodecsTest {
  private static RowBlock row(int[] indices, double... values) {
    return new RowBlock(new double[] {1}, new int[] {0, indices.length}, indices, values);
  }

  @Test
  void drawnRowsComeBackBitForBit() {
    double[][] valueKinds = {{1}, {1, 0.5, -0.0, 255}, {1, 0.1, 1e300, Double.MIN_VALUE}};
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed * 31L);
      double[] values = valueKinds[seed % 3];
      int stride = random.nextBoolean() ? 5 : 30_000;
      List<RowBlock> blocks = new ArrayList<>();
      RowBuffer rows = new RowBuffer(blocks::add);
      for (int row = random.nextInt(5); row >= 0; row--) {
        for (int left = random.nextInt(6), index = -1; left > 0; left--) {
          index += 1 + random.nextInt(stride);
          rows.addEntry(index, values[random.nextInt(values.length)]);
        }
        rows.endRow(random.nextGaussian());
      }
      rows.flush();
      RowBlock block = blocks.get(0);
      assertThat(RowCodec.decode(RowCodec.encode(block)))
          .usingRecursiveComparison()
          .isEqualTo(block);
    }
  }

  @Test
  void rowsTakeTheNarrowestTypes() {
    Rows narrow = RowCodec.encode(row(new int[] {0, 65_535}, 1, 1));
    assertThat(narrow.getIndices().size() + narrow.getValues().size()).isEqualTo(4);
    assertThat(RowCodec.encode(row(new int[] {0, 65_536}, 1, 1)).getIndices().size()).isEqualTo(8);
    assertThat(bytesPerValue(k -> k % 256 / 255.0)).isEqualTo(1);
    assertThat(bytesPerValue(k -> k % 257)).isEqualTo(4);
    assertThat(bytesPerValue(k -> k % 257 / 255.0)).isEqualTo(8);
  }

  private static int bytesPerValue(IntToDoubleFunction value) {
    RowBlock block =
        row(
            IntStream.range(0, 1000).toArray(),
            IntStream.range(0, 1000).mapToDouble(value).toArray());
    Rows rows = RowCodec.encode(block);
    assertThat(RowCodec.decode(rows).values()).isEqualTo(block.values());
    return rows.getValues().size() / 1000;
  }

  @Test
  void malformedRowsAreRefused() {
    Rows good = RowCodec.encode(row(new int[] {1, 2}, 0.1, 0.2));
    for (Rows bad :
        List.of(
            RowCodec.encode(row(new int[] {2, 2}, 1, 1)),
            RowCodec.encode(row(new int[] {1, Integer.MAX_VALUE}, 1, 1)),
            RowCodec.encode(row(new int[] {1}, Double.NaN)),
            RowCodec.encode(row(new int[] {1}, Double.POSITIVE_INFINITY)),
            good.toBuilder().clearStarts().build(),
            good.toBuilder().clearIndices().build(),
            good.toBuilder().setValues(ByteString.copyFrom(new byte[3])).build())) {
      assertThatThrownBy(() -> RowCodec.decode(bad)).isInstanceOf(InputException.class);
    }
  }

  @Test
  void anOutcomeComesBackWhole() throws IOException {
    Outcome outcome =
        MemoryCluster.run(
                Topologies.create("ring", 3, "metropolis", 0), host -> Averaging.run(host, 2))
            .get(1);
    assertThat(OutcomeCodec.decode("a", OutcomeCodec.encode("a", outcome)))
        .usingRecursiveComparison()
        .withEqualsForType(Double::equals, Double.class)
        .withEqualsForType(FeatureIds::equals, FeatureIds.class)
        .isEqualTo(outcome);
    assertThatThrownBy(() -> OutcomeCodec.decode("b", OutcomeCodec.encode("a", outcome)))
        .hasMessageContaining("another job");
  }

  @Test
  void everyAgentGetsTheSameGraphAndSettings() {
    Job job =
        new Job(
            "id",
            2,
            TrainingSpec.DEFAULTS.with(Options.L1, StrengthList.of(0.1)),
            Topologies.create("erdos-renyi:0.4", 9, "laplacian", 3),
            Map.of("agents", "9"),
            Duration.ofSeconds(3),
            true,
            false);
    Job got = Job.fromProto(job.toProto());
    assertThat(got.toProto()).isEqualTo(job.toProto());
    assertThat(got.topology().weights(2)).isEqualTo(job.topology().weights(2));
    assertThat(got.topology().rho()).isEqualTo(job.topology().rho());
    assertThatThrownBy(
            () ->
                Job.fromProto(
                    job.toProto().toBuilder()
                        .setGraph(
                            job.toProto().getGraph().toBuilder().clearEnds().clearEdgeWeights())
                        .build()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("not connected");
  }
}
