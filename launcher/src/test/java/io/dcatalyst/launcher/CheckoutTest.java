package io.dcatalyst.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.dcatalyst.common.testing.Shared;
import io.dcatalyst.launcher.testing.Cli;
import io.dcatalyst.launcher.testing.Tool;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckoutTest {
  @Test
  void gitForWindowsChangesNoLineEnd(@TempDir Path copy) {
    assumeTrue(Files.exists(Shared.root().resolve(".git")), "this is not a Git checkout");
    Tool.require("git");
    Tool.in(Shared.root())
        .output(
            List.of(
                "git",
                "-c",
                "core.autocrlf=true",
                "checkout-index",
                "--all",
                "--prefix=" + copy + "/"));
    for (String file :
        List.of(
            "dcatalyst",
            ".ci/run",
            "docker/Dockerfile",
            "docker/healthcheck",
            "k8s/base/shell.sh",
            "launcher/src/main/sh/dcatalyst",
            "launcher/src/main/resources/io/dcatalyst/launcher/deploy/run.sh.mustache")) {
      assertThat(Cli.read(copy.resolve(file))).as(file).doesNotContain("\r");
    }
    assertThat(Cli.read(copy.resolve("common/src/test/resources/fuzz/model/crammer-singer")))
        .contains("\r\n");
  }
}
