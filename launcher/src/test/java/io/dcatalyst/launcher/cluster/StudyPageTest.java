package io.dcatalyst.launcher.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.base.Splitter;
import io.dcatalyst.common.testing.Shared;
import io.dcatalyst.launcher.cli.Main;
import io.dcatalyst.launcher.testing.Cli;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs docs/study.md in shells, with loopback addresses in place of the sites' names. */
@Tag("slow")
@Timeout(480)
@DisabledOnOs(OS.WINDOWS)
class StudyPageTest {
  private static final int SITES = 3;

  @TempDir Path folder;
  private final List<Process> shells = new ArrayList<>();

  @AfterEach
  void stop() {
    for (Process shell : shells) {
      List<ProcessHandle> all = new ArrayList<>(shell.descendants().toList());
      all.add(shell.toHandle());
      all.forEach(ProcessHandle::destroyForcibly);
      shell.onExit().join();
    }
  }

  @Test
  void threeFilesBecomeThePooledTable() throws Exception {
    List<String> blocks = blocks();
    assertThat(blocks).as("every block is used below").hasSize(8);
    installCommand();
    Path desk = Files.createDirectory(folder.resolve("desk"));
    assertThat(run(desk, blocks.get(1)).code()).isZero();
    for (int id = 0; id < SITES; id++) {
      Files.createDirectory(site(id));
      Files.move(desk.resolve("study/agent-" + id), site(id).resolve("agent-" + id));
      Files.writeString(patients(id), blocks.get(0) + morePatients(id));
      start(site(id), blocks.get(2).replace("agent-0", "agent-" + id));
    }

    assertThat(run(desk, blocks.get(3)).exits(0).out()).contains(blocks.get(4));
    assertSameAsPooled(desk.resolve("result"));
    assertThat(run(desk, blocks.get(5)).exits(2).err()).contains(blocks.get(6).strip());
    assertThat(run(site(1), blocks.get(7).replace("agent-0", "agent-1")).exits(0).out().lines())
        .satisfiesExactly(
            first -> assertThat(first).contains("died ~ age + sex + treated", "finished"),
            second -> assertThat(second).contains("I(age == 29)", "refused"));
  }

  private static List<String> blocks() throws IOException {
    String page = Cli.read(Shared.root().resolve("docs/study.md"));
    try (ServerSocket a = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        ServerSocket b = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      page =
          page.replace("site-a.example:7400", "127.0.0.1:" + a.getLocalPort())
              .replace("site-b.example:7400", "127.0.0.1:" + b.getLocalPort());
    }
    return Pattern.compile("(?m)(^    .*\n)+")
        .matcher(page)
        .results()
        .map(MatchResult::group)
        .map(block -> block.replaceAll("(?m)^    ", ""))
        .toList();
  }

  /** Site 1 has the only patient of 29. */
  private static String morePatients(int site) {
    Random random = new Random(site);
    StringBuilder rows = new StringBuilder();
    for (int patient = 2; patient <= 200 + 50 * site; patient++) {
      int age = site == 1 && patient == 2 ? 29 : 40 + random.nextInt(45);
      boolean male = random.nextBoolean();
      int treated = random.nextInt(2);
      double odds = StrictMath.exp(0.05 * (age - 70) + (male ? 0.4 : 0) - 0.7 * treated);
      int died = random.nextDouble() < odds / (1 + odds) ? 1 : 0;
      rows.append(patient + "," + age + (male ? ",male," : ",female,") + treated + "," + died);
      rows.append('\n');
    }
    return rows.toString();
  }

  private void assertSameAsPooled(Path result) throws IOException {
    StringBuilder pooled = new StringBuilder(Cli.read(patients(0)));
    for (int id = 1; id < SITES; id++) {
      pooled.append(Cli.read(patients(id)).replaceFirst(".*\n", ""));
    }
    Cli.run(
            "regress",
            Files.writeString(folder.resolve("pooled.csv"), pooled),
            "--family binomial --formula died~age+sex+treated --agents 1 --runtime threads --out",
            folder.resolve("pooled"))
        .exits(0);
    assertThat(numbers(result))
        .hasSize(4 * 6)
        .containsExactly(numbers(folder.resolve("pooled")), within(1e-7));
  }

  private static double[] numbers(Path out) {
    return Cli.read(out.resolve("coefficients.csv"))
        .lines()
        .skip(1)
        .flatMap(line -> Splitter.on(',').splitToStream(line).skip(1))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  private void installCommand() throws IOException {
    String java = "exec \"$JAVA\" -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:-UsePerfData ";
    Path script = Files.createDirectory(folder.resolve("bin")).resolve("dcatalyst");
    Files.writeString(script, "#!/bin/sh\n" + java + Main.class.getName() + " \"$@\"\n");
    assertThat(script.toFile().setExecutable(true)).isTrue();
  }

  private Cli run(Path machine, String block) throws IOException, InterruptedException {
    int number = shells.size();
    int code = start(machine, block).waitFor();
    return new Cli(code, Cli.read(log(number, "out")), Cli.read(log(number, "err")));
  }

  private Process start(Path machine, String block) throws IOException {
    ProcessBuilder shell =
        new ProcessBuilder("sh", "-ec", block)
            .directory(machine.toFile())
            .redirectOutput(log(shells.size(), "out").toFile())
            .redirectError(log(shells.size(), "err").toFile());
    Map<String, String> variables = shell.environment();
    variables.keySet().removeAll(List.of("HTTPS_PROXY", "https_proxy", "DCATALYST"));
    variables.put("PATH", folder.resolve("bin") + File.pathSeparator + System.getenv("PATH"));
    variables.put("JAVA", Path.of(System.getProperty("java.home"), "bin", "java").toString());
    variables.put("CLASSPATH", System.getProperty("java.class.path"));
    Process started = shell.start();
    shells.add(started);
    return started;
  }

  private Path log(int shell, String stream) {
    return folder.resolve(shell + "." + stream);
  }

  private Path site(int id) {
    return folder.resolve("site-" + id);
  }

  private Path patients(int id) {
    return site(id).resolve("patients.csv");
  }
}
