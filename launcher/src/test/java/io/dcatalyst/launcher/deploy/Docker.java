package io.dcatalyst.launcher.deploy;

import com.google.common.base.Suppliers;
import io.dcatalyst.common.testing.Shared;
import io.dcatalyst.launcher.testing.Tool;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;

/** The engine, and the image, which is built once for all tests. */
final class Docker {
  static final String IMAGE = "dcatalyst";
  static final Tool CLI = Tool.in(Shared.root());

  private static final Supplier<Boolean> ANSWERS =
      Suppliers.memoize(() -> Tool.isInstalled("docker") && CLI.run("docker version").code() == 0);
  private static final Supplier<String> BUILD =
      Suppliers.memoize(() -> CLI.output("docker build -f docker/Dockerfile -t " + IMAGE + " ."));

  private Docker() {}

  static void requireImage() {
    Shared.require(ANSWERS.get(), "no Docker engine answers");
    String unused = BUILD.get();
  }

  static String uniqueName() {
    return "dcatalyst-test-" + UUID.randomUUID().toString().substring(0, 8);
  }

  /** Runs a script as root in a folder, for what a test's own user may not do to it. */
  static void asRoot(Path folder, String script) {
    CLI.output(
        List.of(
            "docker",
            "run",
            "--rm",
            "--network=none",
            "--user=0",
            "--entrypoint=sh",
            "--volume=" + folder + ":/work",
            IMAGE,
            "-ec",
            script));
  }

  /** Lets the test's user delete what containers have written. */
  static void unlock(Path folder) {
    asRoot(folder, "chmod -R a+rwX .");
  }
}
