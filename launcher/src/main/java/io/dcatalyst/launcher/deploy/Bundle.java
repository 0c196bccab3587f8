package io.dcatalyst.launcher.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.io.FileErrors;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** The files of a folder, gathered first so that bad input leaves nothing behind. */
public final class Bundle {
  private static final String HEADER = "# Written by dcatalyst deploy.\n";

  private enum Kind {
    MARKED,
    PLAIN,
    PRIVATE
  }

  private record Entry(Kind kind, AtomicFiles.Content content) {}

  private final Map<String, Entry> files = new LinkedHashMap<>();
  private ContainerUser owner = ContainerUser.OF_IMAGE;

  /** A file in which {@code #} starts a comment. It is marked as one that may be replaced. */
  void add(String path, String text) {
    put(path, Kind.MARKED, HEADER + text);
  }

  void addPlain(String path, String text) {
    put(path, Kind.PLAIN, text);
  }

  void addSecret(String path, String text) {
    put(path, Kind.PRIVATE, text);
  }

  void addCopy(String path, Input input, boolean forAll) {
    files.put(
        path,
        new Entry(forAll ? Kind.PLAIN : Kind.PRIVATE, out -> Files.copy(input.source(), out)));
  }

  /** The folders within the bundle, and the bundle's files in them, are to belong to this user. */
  void giveFoldersTo(ContainerUser user) {
    owner = user;
  }

  private void put(String path, Kind kind, String text) {
    files.put(path, new Entry(kind, out -> out.write(text.getBytes(UTF_8))));
  }

  /** Refuses to replace a file, unless an earlier deployment has made the folder. */
  public void requireRoomIn(Path folder) {
    boolean redeploying = isMarked(folder.resolve("cluster.yaml"));
    files.forEach(
        (name, entry) -> {
          Path file = folder.resolve(name);
          if (Files.exists(file) && !(entry.kind() == Kind.MARKED ? isMarked(file) : redeploying)) {
            throw new InputException(
                file + " is in the way, and deploy did not write it; choose another --out");
          }
        });
  }

  static boolean isMarked(Path file) {
    byte[] mark = HEADER.strip().getBytes(UTF_8);
    try (InputStream in = Files.newInputStream(file)) {
      return Arrays.equals(in.readNBytes(mark.length), mark);
    } catch (IOException absent) {
      return false;
    }
  }

  /** Replaces no file until all are on the disk. Each is born with mode 600, which keys keep. */
  public void write(Path folder) {
    Map<Path, Path> drafts = new LinkedHashMap<>();
    Path file = folder;
    try {
      for (Map.Entry<String, Entry> entry : files.entrySet()) {
        file = folder.resolve(entry.getKey());
        Path parent = file.toAbsolutePath().resolveSibling("");
        if (!Files.isDirectory(parent)) {
          Files.createDirectories(parent);
        }
        Path draft = Files.createTempFile(parent, ".", ".tmp");
        drafts.put(file, draft);
        fill(draft, entry.getValue());
      }
      for (Map.Entry<Path, Path> draft : drafts.entrySet()) {
        file = draft.getKey();
        Files.move(draft.getValue(), file, ATOMIC_MOVE);
      }
      for (String name : files.keySet()) {
        for (Path part = Path.of(name);
            part != null && name.contains("/");
            part = part.getParent()) {
          file = folder.resolve(part);
          owner.receive(file);
        }
      }
    } catch (IOException e) {
      throw FileErrors.cannotWrite(file, e);
    } finally {
      drafts.values().forEach(draft -> draft.toFile().delete());
    }
  }

  private static void fill(Path draft, Entry entry) throws IOException {
    try (OutputStream out = Files.newOutputStream(draft)) {
      entry.content().writeTo(out);
    }
    if (entry.kind() != Kind.PRIVATE
        && draft.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.setPosixFilePermissions(draft, PosixFilePermissions.fromString("rw-r--r--"));
    }
  }
}
