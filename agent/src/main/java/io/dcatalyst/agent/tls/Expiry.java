package io.dcatalyst.agent.tls;

import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** When a TLS folder stops proving anything: the end of its certificate, or of one above it. */
public record Expiry(String subject, Instant at) {
  private static final Duration NOTICE = Duration.ofDays(30);

  static Expiry of(List<X509Certificate> chain, List<X509Certificate> authorities) {
    Comparator<X509Certificate> byEnd =
        Comparator.comparing(each -> each.getNotAfter().toInstant());
    X509Certificate top = chain.get(chain.size() - 1);
    // An authority that has been renewed may be listed twice.
    Optional<X509Certificate> issuer =
        authorities.stream()
            .filter(each -> each.getSubjectX500Principal().equals(top.getIssuerX500Principal()))
            .max(byEnd);
    X509Certificate first = Stream.concat(chain.stream(), issuer.stream()).min(byEnd).orElseThrow();
    return new Expiry(first.getSubjectX500Principal().getName(), first.getNotAfter().toInstant());
  }

  /** Empty while there is time. */
  public Optional<String> warning(Instant now) {
    if (now.plus(NOTICE).isBefore(at)) {
      return Optional.empty();
    }
    return Optional.of(
        "the certificate "
            + subject
            + (now.isAfter(at) ? " expired at " : " expires at ")
            + at
            + "; issue new ones with dcatalyst certificates, and restart the agents");
  }
}
