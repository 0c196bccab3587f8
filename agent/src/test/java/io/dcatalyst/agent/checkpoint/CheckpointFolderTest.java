package io.dcatalyst.agent.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckpointFolderTest {
  private static final CheckpointId OLD = new CheckpointId(0, 90);
  private static final CheckpointId NEW = new CheckpointId(1, 12);
  private static final Map<String, double[]> MEMORY =
      new TreeMap<>(
          Map.of(
              "solver/x", new double[] {1.5, -0.0, Double.NaN},
              "peers/rounds", new double[] {102},
              "set-up/δ", new double[0]));

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  private CheckpointFolder store(String owner) {
    return new CheckpointFolder(folder, owner, epoch -> {}, warnings::add);
  }

  /** The sample was written by release 0.1.0, and must never be made again. */
  @Test
  void theFirstFormatStillOpens() throws IOException {
    try (InputStream sample = getClass().getResourceAsStream("format-1/checkpoint-1-12")) {
      Files.copy(sample, folder.resolve("checkpoint-1-12"));
    }
    assertThat(store("sample").intact()).containsExactly(NEW);
    assertThat(text(store("sample").load(NEW))).isEqualTo(text(MEMORY));
  }

  @Test
  void longVectorsComeBackWhole() {
    Map<String, double[]> memory = Map.of("long", new Random(1).doubles(20_001).toArray());
    store("a").save(OLD, memory);
    assertThat(store("a").load(OLD).get("long")).isEqualTo(memory.get("long"));
  }

  @Test
  void aLaterEpochIsNewerWhateverItsRound() {
    store("a").save(NEW, MEMORY);
    store("a").save(OLD, MEMORY);
    assertThat(store("a").intact()).containsExactly(OLD, NEW);
    store("a").keepOnly(Set.of(NEW));
    assertThat(folder.toFile().list()).containsExactly("checkpoint-1-12");
  }

  @Test
  void aDamagedCheckpointIsNamedAndThePreviousOneServes() throws IOException {
    store("a").save(OLD, MEMORY);
    store("a").save(NEW, MEMORY);
    Path file = folder.resolve(NEW.toString());
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length - 10] ^= 1;
    Files.write(file, bytes);
    assertThat(store("a").intact()).containsExactly(OLD);
    assertThat(warnings)
        .containsExactly("The checkpoint " + file + " was not used: its checksum is wrong.");
  }

  @Test
  void aCheckpointOfAnotherJobOrRoundIsNotUsed() throws IOException {
    store("a").save(OLD, MEMORY);
    assertThat(store("b").intact()).isEmpty();
    Files.move(folder.resolve(OLD.toString()), folder.resolve(NEW.toString()));
    assertThat(store("a").intact()).isEmpty();
    assertThat(warnings).hasSize(2).allMatch(warning -> warning.contains("belongs to another"));
  }

  @Test
  void aFailedWriteIsTheDisksFaultAndKeepsThePreviousCheckpoint() throws IOException {
    store("a").save(OLD, MEMORY);
    Files.createDirectory(folder.resolve(NEW.toString()));
    assertThatThrownBy(() -> store("a").save(NEW, MEMORY))
        .isInstanceOf(StorageException.class)
        .hasMessageContaining("cannot write " + folder.resolve(NEW.toString()));
    assertThat(store("a").intact()).containsExactly(OLD);
  }

  @Test
  void everyCutAndEveryFlippedBitIsNoticed() throws IOException {
    VectorFile file = new VectorFile(List.of("one", ""), MEMORY);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    file.writeTo(out);
    byte[] whole = out.toByteArray();
    assertThat(whole).hasSize((int) file.sizeInBytes());
    assertThat(read(whole).texts()).containsExactly("one", "");
    for (int length = 0; length <= whole.length + 1; length++) {
      if (length != whole.length) {
        byte[] cut = Arrays.copyOf(whole, length);
        assertThatThrownBy(() -> read(cut)).isInstanceOf(IOException.class);
      }
    }
    for (int bit = 0; bit < 8 * whole.length; bit++) {
      byte[] flipped = whole.clone();
      flipped[bit / 8] ^= (byte) (1 << (bit % 8));
      assertThatThrownBy(() -> read(flipped)).isInstanceOf(IOException.class);
    }
    whole[8] = 2;
    assertThatThrownBy(() -> read(whole)).hasMessageContaining("format version 2");
  }

  private static VectorFile read(byte[] bytes) throws IOException {
    return VectorFile.read(new ByteArrayInputStream(bytes), bytes.length);
  }

  private static String text(Map<String, double[]> memory) {
    StringBuilder text = new StringBuilder();
    memory.forEach((name, vector) -> text.append(name).append(Arrays.toString(vector)));
    return text.toString();
  }
}
