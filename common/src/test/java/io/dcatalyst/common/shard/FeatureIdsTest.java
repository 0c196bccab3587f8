package io.dcatalyst.common.shard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.google.common.collect.Sets;
import java.util.Random;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FeatureIdsTest {
  private static SortedSet<Integer> draw(Random random, int span) {
    TreeSet<Integer> set = new TreeSet<>();
    for (int runs = random.nextInt(40); runs > 0; runs--) {
      int first = random.nextInt(span);
      for (int k = random.nextBoolean() ? 0 : random.nextInt(200); k >= 0; k--) {
        set.add(first + k);
      }
    }
    return set;
  }

  private static FeatureIds ids(Set<Integer> set) {
    return FeatureIds.of(set.stream().mapToInt(id -> id).sorted().toArray());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 300, 100_000, Integer.MAX_VALUE - 200})
  void behavesAsASortedSet(int span) {
    Random random = new Random(span);
    for (int trial = 0; trial < 20; trial++) {
      SortedSet<Integer> a = draw(random, span);
      SortedSet<Integer> b = draw(random, span);
      FeatureIds ours = ids(a);
      assertThat(FeatureIds.unpack(ours.packed())).isEqualTo(ours);
      assertThat(ours.union(ids(b))).isEqualTo(ids(Sets.union(a, b)));
      assertThat(ours.minus(ids(b))).isEqualTo(ids(Sets.difference(a, b)));
      for (int id : Sets.union(a, b).stream().filter(any -> random.nextInt(20) == 0).toList()) {
        int below = a.headSet(id).size();
        assertThat(ours.countBelow(id)).isEqualTo(below);
        assertThat(Math.max(-1, ours.positions().applyAsInt(id)))
            .isEqualTo(a.contains(id) ? below : -1);
      }
    }
  }

  @Test
  void theStoredFormStaysAsItIs() {
    double[] packed = FeatureIds.of(0, 5, 6, 7, 200).packed();
    assertThat(packed).hasSize(1);
    assertThat(Double.doubleToRawLongBits(packed[0])).isEqualTo(0x03_82_03_0b_02L);
    assertThat(FeatureIds.range(1, 1_000_000).packed()).hasSize(1);
  }

  @Test
  void refusesWhatWasNeverPacked() {
    for (long bits : new long[] {-1L, 0x02_01_02L, 0x7f_ff_ff_ff_ff_03L}) {
      double[] damaged = {Double.longBitsToDouble(bits)};
      assertThatIllegalArgumentException().isThrownBy(() -> FeatureIds.unpack(damaged));
    }
  }
}
