package io.dcatalyst.tables;

import io.dcatalyst.common.testing.Shared;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A throwaway server from Debian's package, on loopback, that asks for a password. */
final class PostgresServer {
  static final String PASSWORD = "only-for-this-test";

  private static final Path VERSIONS = Path.of("/usr/lib/postgresql");
  private static final boolean IS_ROOT = System.getProperty("user.name").equals("root");

  private final Path folder;
  private final Path programs;
  private final int port;

  PostgresServer(Path folder) throws IOException, InterruptedException {
    this.folder = folder;
    programs = findPrograms();
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Files.writeString(folder.resolve("password"), PASSWORD);
    if (IS_ROOT) {
      // The server refuses to run as root.
      Files.setOwner(
          folder,
          folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("postgres"));
    }
    run("initdb", "-D", "data", "-U", "owner", "--pwfile=password", "-A", "scram-sha-256", "-N", "-E", "UTF8", "--no-locale");
    String options = "-h 127.0.0.1 -p " + port + " -k '' -F";
    run("pg_ctl", "start", "-w", "-D", "data", "-l", "server.log", "-o", options);
  }

  private static Path findPrograms() throws IOException {
    try (Stream<Path> versions = Files.exists(VERSIONS) ? Files.list(VERSIONS) : Stream.empty()) {
      List<Path> found =
          versions
              .map(version -> version.resolve("bin"))
              .filter(bin -> Files.exists(bin.resolve("initdb")))
              .sorted(Comparator.reverseOrder())
              .toList();
      Shared.require(!found.isEmpty(), "PostgreSQL is not installed");
      return found.get(0);
    }
  }

  String url() {
    return "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=owner";
  }

  void stop() throws IOException, InterruptedException {
    run("pg_ctl", "stop", "-w", "-m", "immediate", "-D", "data");
  }

  private void run(String program, String... arguments) throws IOException, InterruptedException {
    List<String> words = new ArrayList<>(IS_ROOT ? List.of("/usr/sbin/runuser", "-u", "postgres", "--") : List.of());
    words.add(programs.resolve(program).toString());
    words.addAll(List.of(arguments));
    Path log = folder.resolve("command.log");
    Process process =
        new ProcessBuilder(words)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    if (!process.waitFor(3, TimeUnit.MINUTES) || process.exitValue() != 0) {
      process.destroy();
      throw new IOException(program + " failed: " + Files.readString(log));
    }
  }
}
