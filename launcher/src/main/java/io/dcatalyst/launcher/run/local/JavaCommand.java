package io.dcatalyst.launcher.run.local;

import com.google.common.base.Splitter;
import io.dcatalyst.agent.service.LocalAgent;
import java.io.File;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The command that starts a local agent's JVM: this Java, on this class path. */
final class JavaCommand {
  private JavaCommand() {}

  static List<String> forAgents(int agents, @Nullable String heap) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of(
            "-XX:+UseSerialGC",
            "-XX:+ExitOnOutOfMemoryError",
            "-XX:-UsePerfData",
            "-XX:+DisplayVMOutputToStderr",
            "-Xlog:disable",
            // Memory is dear when first touched, so short-lived blocks of rows reuse a small space.
            "-XX:NewSize=32m",
            // For the same reason, garbage is collected before the heap grows, and it never
            // shrinks.
            "-XX:InitialRAMPercentage=0.25",
            "-XX:MaxHeapFreeRatio=100",
            // Every agent compiles the same loops, and longer code would cost more than it saves.
            "-XX:LoopMaxUnroll=4",
            "-XX:FreqInlineSize=100",
            // Lets the kernels load the Vector API without the warning that --add-modules prints.
            "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED",
            // Java 24 and later warn of what Netty and protobuf do.
            "--enable-native-access=ALL-UNNAMED",
            "-Dsun.misc.unsafe.memory.access=allow"));
    if (System.getProperty("os.name", "").equals("Linux")) {
      // On wide data this spares three page faults in four. Other systems lack the flag.
      command.add("-XX:+UseTransparentHugePages");
    }
    // Most library code runs only at the start, and compiling it would take the solver's cores.
    command.add("-XX:CompileCommand=quiet");
    for (String library : List.of("java", "sun", "jdk/internal", "io/grpc", "com/google")) {
      command.add("-XX:CompileCommand=CompileThresholdScaling," + library + "/*.*,5.0");
    }
    // Vector API code is a hundred times slower until C2 has compiled it, so it waits for that.
    String kernels = "io/dcatalyst/common/kernel/VectorLoops.*";
    command.add("-XX:CompileCommand=BackgroundCompilation," + kernels + ",false");
    command.add("-XX:CompileCommand=CompileThresholdScaling," + kernels + ",0.05");
    // Compiled once, not again within each caller.
    for (String loop : List.of("dot*", "axpy*", "*Rows*", "timesPanel")) {
      command.add("-XX:CompileCommand=dontinline," + kernels.replace("*", loop));
    }
    // Only a ceiling. Shards may differ in size, and a wide model weighs on every agent alike.
    command.add(heap != null ? "-Xmx" + heap : "-XX:MaxRAMPercentage=" + Math.max(75 / agents, 10));
    String archive = System.getProperty("dcatalyst.agent.archive");
    if (archive != null) {
      command.add("-XX:SharedArchiveFile=" + archive);
      command.addAll(List.of("-XX:+UnlockDiagnosticVMOptions", "-XX:ArchiveRelocationMode=0"));
    }
    for (String inherited : List.of("dcatalyst.simd", "java.io.tmpdir")) {
      if (System.getProperty(inherited) != null) {
        command.add("-D" + inherited + "=" + System.getProperty(inherited));
      }
    }
    Splitter.on(' ').omitEmptyStrings().split(env("DCATALYST_AGENT_OPTS")).forEach(command::add);
    command.addAll(List.of("-cp", classPath(), LocalAgent.class.getName()));
    return command;
  }

  private static String classPath() {
    Splitter splitter = Splitter.on(File.pathSeparatorChar).omitEmptyStrings();
    String agentJar = System.getProperty("dcatalyst.agent.jar");
    // Every jar on the path is opened at the start, so the script names the agent's own.
    Set<String> entries =
        new LinkedHashSet<>(agentJar != null ? List.of(agentJar) : inherited(splitter));
    splitter.split(env("DCATALYST_CLASSPATH")).forEach(entries::add);
    return String.join(File.pathSeparator, entries);
  }

  private static List<String> inherited(Splitter splitter) {
    List<String> entries = new ArrayList<>();
    // Build tools and notebooks load the library with a loader of their own.
    for (ClassLoader loader = JavaCommand.class.getClassLoader();
        loader instanceof URLClassLoader urls;
        loader = loader.getParent()) {
      for (URL url : urls.getURLs()) {
        if (url.getProtocol().equals("file")) {
          entries.add(path(url));
        }
      }
    }
    splitter.split(System.getProperty("java.class.path", "")).forEach(entries::add);
    return entries;
  }

  private static String path(URL url) {
    try {
      return Path.of(url.toURI()).toString();
    } catch (URISyntaxException unescaped) {
      return url.getPath();
    }
  }

  private static String env(String name) {
    return Objects.requireNonNullElse(System.getenv(name), "");
  }
}
