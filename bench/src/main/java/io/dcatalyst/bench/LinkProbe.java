package io.dcatalyst.bench;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Plain TCP between two machines. {@code serve FILE} answers; {@code ping HOST} prints a round
 * trip's seconds, {@code rate HOST} the bytes a second after slow start, and {@code copy HOST...}
 * the seconds to download all their files at once.
 */
public final class LinkProbe {
  private static final int PORT = 7500;
  private static final int PATIENCE_MILLIS = 60_000;
  private static final int PING = 0;
  private static final int ZEROS = 1;
  private static final int FILE = 2;

  /** Twice this is sent, and the second half is timed. */
  private static final int RATE_BYTES = 15_000_000;

  private LinkProbe() {}

  /** The words that run it in a JVM of its own. */
  static List<String> command(String action, List<String> arguments) {
    List<String> words =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                LinkProbe.class.getName(),
                action));
    words.addAll(arguments);
    return words;
  }

  public static void main(String[] arguments) throws IOException {
    switch (arguments[0]) {
      case "serve" -> serve(Path.of(arguments[1]));
      case "ping" -> System.out.println(ping(arguments[1]));
      case "rate" -> System.out.println(rate(arguments[1]));
      case "copy" -> System.out.println(copy(List.of(arguments).subList(1, arguments.length)));
      default -> throw new IllegalArgumentException(arguments[0]);
    }
  }

  private static void serve(Path file) throws IOException {
    try (ServerSocket server = new ServerSocket(PORT)) {
      System.out.println("listening");
      while (true) {
        try (Socket socket = server.accept()) {
          socket.setTcpNoDelay(true);
          OutputStream out = socket.getOutputStream();
          int request = socket.getInputStream().read();
          for (; request == PING; request = socket.getInputStream().read()) {
            out.write(PING);
          }
          if (request == ZEROS) {
            out.write(new byte[2 * RATE_BYTES]);
          } else if (request == FILE) {
            Files.copy(file, out);
          }
        }
      }
    }
  }

  private static Socket ask(String host, int request) throws IOException {
    Socket socket = new Socket();
    socket.connect(new InetSocketAddress(host, PORT), PATIENCE_MILLIS);
    socket.setSoTimeout(PATIENCE_MILLIS);
    socket.setTcpNoDelay(true);
    socket.getOutputStream().write(request);
    return socket;
  }

  private static double ping(String host) throws IOException {
    double[] seconds = new double[9];
    try (Socket socket = ask(host, PING)) {
      socket.getInputStream().skipNBytes(1);
      for (int k = 0; k < seconds.length; k++) {
        long start = System.nanoTime();
        socket.getOutputStream().write(PING);
        socket.getInputStream().skipNBytes(1);
        seconds[k] = since(start);
      }
    }
    Arrays.sort(seconds);
    return seconds[seconds.length / 2];
  }

  private static double rate(String host) throws IOException {
    try (Socket socket = ask(host, ZEROS)) {
      socket.getInputStream().skipNBytes(RATE_BYTES);
      long start = System.nanoTime();
      socket.getInputStream().skipNBytes(RATE_BYTES);
      return RATE_BYTES / since(start);
    }
  }

  private static double copy(List<String> hosts) {
    long start = System.nanoTime();
    List<CompletableFuture<Void>> downloads =
        hosts.stream()
            .map(
                host ->
                    CompletableFuture.runAsync(
                        () -> download(host), task -> new Thread(task).start()))
            .toList();
    downloads.forEach(CompletableFuture::join);
    return since(start);
  }

  private static void download(String host) {
    try (Socket socket = ask(host, FILE)) {
      socket.getInputStream().transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static double since(long startNanos) {
    return (double) (System.nanoTime() - startNanos) / 1e9;
  }
}
