package io.dcatalyst.launcher.tls;

/** The three files of a TLS folder, as PEM text. */
public record Credentials(String authority, String certificate, String key) {
  @Override
  public String toString() {
    return "credentials";
  }
}
