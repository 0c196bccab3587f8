package io.dcatalyst.agent.service;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.logging.LogManager;

/**
 * Keeps gRPC from printing a stack trace for every broken connection, which agents report in their
 * own words. {@code java.util.logging} makes one of these when it is first used.
 */
public final class QuietLogging {
  private static final String CONFIGURATION =
      "handlers=java.util.logging.ConsoleHandler\n.level=INFO\nio.grpc.level=SEVERE\n";

  public QuietLogging() throws IOException {
    LogManager.getLogManager()
        .readConfiguration(
            new ByteArrayInputStream(CONFIGURATION.getBytes(StandardCharsets.UTF_8)));
  }

  /** For main methods. A configuration of the user's stands. */
  public static void install() {
    if (System.getProperty("java.util.logging.config.file") == null) {
      System.getProperties()
          .putIfAbsent("java.util.logging.config.class", QuietLogging.class.getName());
    }
  }
}
