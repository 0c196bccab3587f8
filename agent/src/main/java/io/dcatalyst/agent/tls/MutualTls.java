package io.dcatalyst.agent.tls;

import io.dcatalyst.agent.transport.grpc.Access;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.engine.host.Signatures;
import io.grpc.Attributes;
import io.grpc.ChannelCredentials;
import io.grpc.Grpc;
import io.grpc.ServerCredentials;
import io.grpc.TlsChannelCredentials;
import io.grpc.TlsServerCredentials;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

/**
 * Proves an identity with the files of a TLS folder, and believes that folder's authority alone.
 */
public final class MutualTls implements Access {
  public static final String AUTHORITY = "ca.crt";
  public static final String CERTIFICATE = "tls.crt";
  public static final String KEY = "tls.key";

  private final Identity self;
  private final Expiry expiry;
  private final KeyManager[] keys;
  private final TrustManager[] trust;
  private final Signatures signatures;

  MutualTls(List<X509Certificate> chain, PrivateKey key, List<X509Certificate> authorities) {
    self = Identity.of(chain.get(0));
    expiry = Expiry.of(chain, authorities);
    try {
      // JKS, since PKCS#12 would spend a noticeable time on encrypting what stays in memory.
      KeyStore store = KeyStore.getInstance("JKS");
      store.load(null, null);
      for (X509Certificate authority : authorities) {
        store.setCertificateEntry("authority-" + store.size(), authority);
      }
      TrustManagerFactory trusted = TrustManagerFactory.getInstance("PKIX");
      trusted.init(store);
      trust = trusted.getTrustManagers();
      signatures = new CertifiedSignatures(chain, key, (X509TrustManager) trust[0]);
      store.setKeyEntry("self", key, new char[0], chain.toArray(X509Certificate[]::new));
      KeyManagerFactory own = KeyManagerFactory.getInstance("SunX509");
      own.init(store, new char[0]);
      keys = own.getKeyManagers();
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalStateException("this Java cannot set up TLS", e);
    }
  }

  public static MutualTls ofAgent(Path folder) {
    MutualTls tls = read(folder);
    if (tls.self.agentId().isEmpty()) {
      throw tls.misnamed(folder, "an agent's, such as agent-0");
    }
    return tls;
  }

  public static MutualTls ofLauncher(Path folder) {
    MutualTls tls = read(folder);
    if (!tls.self.equals(Identity.LAUNCHER)) {
      throw tls.misnamed(folder, "'launcher'; only a launcher may control an agent");
    }
    return tls;
  }

  private static MutualTls read(Path folder) {
    List<X509Certificate> chain = PemFiles.certificates(folder.resolve(CERTIFICATE));
    PemFiles.requireInDate(folder.resolve(CERTIFICATE), chain.get(0));
    return new MutualTls(
        chain,
        PemFiles.key(folder.resolve(KEY), chain.get(0)),
        PemFiles.certificates(folder.resolve(AUTHORITY)));
  }

  public Expiry expiry() {
    return expiry;
  }

  private InputException misnamed(Path folder, String expected) {
    return new InputException(
        folder.resolve(CERTIFICATE)
            + " has the common name "
            + FileErrors.quote(self.name())
            + ", not "
            + expected);
  }

  @Override
  public ServerCredentials serverCredentials() {
    return TlsServerCredentials.newBuilder()
        .keyManager(keys)
        .trustManager(trust)
        .clientAuth(TlsServerCredentials.ClientAuth.REQUIRE)
        .build();
  }

  @Override
  public ChannelCredentials channelCredentials() {
    return TlsChannelCredentials.newBuilder().keyManager(keys).trustManager(trust).build();
  }

  @Override
  public ChannelCredentials channelCredentials(int agent) {
    TrustManager only = new NamedPeerTrust((X509TrustManager) trust[0], Identity.agent(agent));
    return TlsChannelCredentials.newBuilder().keyManager(keys).trustManager(only).build();
  }

  @Override
  public Optional<Signatures> signatures() {
    return Optional.of(signatures);
  }

  @Override
  public OptionalInt ownAgent() {
    return self.agentId();
  }

  @Override
  public boolean isLauncher(Attributes call) {
    return isFrom(call, Identity.LAUNCHER);
  }

  @Override
  public boolean isAgent(Attributes call, int agent) {
    return isFrom(call, Identity.agent(agent));
  }

  private static boolean isFrom(Attributes call, Identity expected) {
    SSLSession session = call.get(Grpc.TRANSPORT_ATTR_SSL_SESSION);
    try {
      return session != null
          && session.getPeerCertificates()[0] instanceof X509Certificate shown
          && Identity.of(shown).equals(expected);
    } catch (SSLPeerUnverifiedException e) {
      return false;
    }
  }
}
