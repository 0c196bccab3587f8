package io.dcatalyst.launcher.cli;

import io.dcatalyst.common.InputException;
import io.dcatalyst.launcher.deploy.Issuer;
import io.dcatalyst.launcher.tls.Authority;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say who signs certificates, and for how long. */
final class AuthorityOptions {
  private static final int MOST_DAYS = 36_000;

  @Option(
      names = "--authority",
      order = 8,
      paramLabel = "DIR",
      description =
          "Sign with your own ca.crt and ca.key. Default: a new authority, whose key is not kept.")
  private @Nullable Path authority;

  @Option(
      names = "--valid-days",
      order = 9,
      paramLabel = "N",
      description = "Of the certificates. Default: 730.")
  private int days = 730;

  boolean hasAuthority() {
    return authority != null;
  }

  Issuer issuer(Supplier<Authority> otherwise, PrintWriter err) {
    if (days < 1 || days > MOST_DAYS) {
      throw new InputException("--valid-days " + days + ": expected 1 to " + MOST_DAYS);
    }
    Authority signer = authority != null ? Authority.read(authority) : otherwise.get();
    Instant until = Instant.now().plus(Duration.ofDays(days));
    if (until.isAfter(signer.expiry())) {
      until = signer.expiry();
      err.println(
          "note: the authority expires at "
              + until
              + ", so the certificates end then, and not after "
              + days
              + " days");
    }
    return new Issuer(signer, until);
  }
}
