package io.dcatalyst.launcher.deploy;

import io.dcatalyst.common.io.FileErrors;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;

/**
 * Whom Compose's containers run as, so that they can read keys of mode 600 and write results that
 * belong to the user. That is the user who deploys; root hands the files to the image's user.
 */
record ContainerUser(long uid, long gid, boolean takesOver) {
  static final ContainerUser OF_IMAGE = new ContainerUser(Containers.UID, Containers.UID, false);

  static ContainerUser current() {
    if (!FileSystems.getDefault().supportedFileAttributeViews().contains("unix")) {
      return OF_IMAGE;
    }
    // A new file tells, where UnixSystem would not for a user who is missing from /etc/passwd.
    Path probe = Path.of(System.getProperty("java.io.tmpdir"));
    try {
      probe = Files.createTempFile("dcatalyst", ".owner");
      long uid = Integer.toUnsignedLong((Integer) Files.getAttribute(probe, "unix:uid"));
      long gid = Integer.toUnsignedLong((Integer) Files.getAttribute(probe, "unix:gid"));
      Files.delete(probe);
      return uid == 0
          ? new ContainerUser(Containers.UID, Containers.UID, true)
          : new ContainerUser(uid, gid, false);
    } catch (IOException e) {
      throw FileErrors.cannotWrite(probe, e);
    }
  }

  void receive(Path file) throws IOException {
    if (takesOver) {
      Files.setAttribute(file, "unix:uid", (int) uid, LinkOption.NOFOLLOW_LINKS);
      Files.setAttribute(file, "unix:gid", (int) gid, LinkOption.NOFOLLOW_LINKS);
    }
  }

  String ids() {
    return uid + ":" + gid;
  }
}
