package io.dcatalyst.agent.transport.grpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.grpc.Metadata;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;

/** Keeps other users of a machine away from a run's agents, which listen on loopback. */
public final class SharedSecret implements Access {
  private static final Metadata.Key<String> HEADER =
      Metadata.Key.of("dcatalyst-secret", Metadata.ASCII_STRING_MARSHALLER);

  private final String secret;

  public SharedSecret(String secret) {
    this.secret = secret;
  }

  public static String generate() {
    byte[] bytes = new byte[24];
    new SecureRandom().nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }

  @Override
  public void sign(Metadata headers) {
    headers.put(HEADER, secret);
  }

  @Override
  public boolean admits(Metadata headers) {
    String shown = headers.get(HEADER);
    return shown != null && MessageDigest.isEqual(secret.getBytes(UTF_8), shown.getBytes(UTF_8));
  }
}
