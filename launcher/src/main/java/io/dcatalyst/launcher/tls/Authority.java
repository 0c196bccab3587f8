package io.dcatalyst.launcher.tls;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.common.net.InetAddresses;
import io.dcatalyst.agent.tls.Identity;
import io.dcatalyst.agent.tls.MutualTls;
import io.dcatalyst.agent.tls.PemFiles;
import io.dcatalyst.common.InputException;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.cert.CertificateEncodingException;
import java.security.cert.X509Certificate;
import java.security.interfaces.ECPublicKey;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.ECParameterSpec;
import java.security.spec.ECPoint;
import java.security.spec.ECPrivateKeySpec;
import java.security.spec.ECPublicKeySpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.x509.AuthorityKeyIdentifier;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.asn1.x509.SubjectKeyIdentifier;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509ExtensionUtils;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** Issues a cluster's certificates, each for a new P-256 key. Its own key is never written. */
public final class Authority {
  private static final String CURVE = "secp256r1";

  /** Certificates are valid from a while ago, for machines whose clocks are behind. */
  private static final Duration BACKDATING = Duration.ofDays(1);

  private static final Duration OWN_LIFE = Duration.ofDays(36_500);

  private final SecureRandom random = new SecureRandom();
  private final X509Certificate certificate;
  private final PrivateKey key;

  private Authority(X509Certificate certificate, PrivateKey key) {
    this.certificate = certificate;
    this.key = key;
  }

  public static Authority fresh() {
    return selfSigned(newKeys());
  }

  /** A user's, from {@code ca.crt} and {@code ca.key}. */
  public static Authority read(Path folder) {
    Path file = folder.resolve(MutualTls.AUTHORITY);
    X509Certificate certificate = PemFiles.certificates(file).get(0);
    PemFiles.requireInDate(file, certificate);
    if (certificate.getBasicConstraints() < 0) {
      throw new InputException(file + " is not an authority's certificate: it lacks CA:TRUE");
    }
    return new Authority(certificate, PemFiles.key(folder.resolve("ca.key"), certificate));
  }

  /** The same authority for all who know the secret, so that they need exchange nothing. */
  public static Authority derived(String secret) {
    ECParameterSpec curve = ((ECPublicKey) newKeys().getPublic()).getParams();
    byte[] digest =
        Hashing.hmacSha512(secret.getBytes(UTF_8))
            .hashString("DCatalyst authority 1", UTF_8)
            .asBytes();
    BigInteger scalar =
        new BigInteger(1, digest)
            .mod(curve.getOrder().subtract(BigInteger.ONE))
            .add(BigInteger.ONE);
    var product = CustomNamedCurves.getByName(CURVE).getG().multiply(scalar).normalize();
    ECPoint point =
        new ECPoint(
            product.getAffineXCoord().toBigInteger(), product.getAffineYCoord().toBigInteger());
    try {
      KeyFactory factory = KeyFactory.getInstance("EC");
      return selfSigned(
          new KeyPair(
              factory.generatePublic(new ECPublicKeySpec(point, curve)),
              factory.generatePrivate(new ECPrivateKeySpec(scalar, curve))));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Authority selfSigned(KeyPair keys) {
    String tag = Hashing.sha256().hashBytes(keys.getPublic().getEncoded()).toString();
    X500Principal name = new X500Principal("CN=DCatalyst authority " + tag.substring(0, 12));
    try {
      X509v3CertificateBuilder draft =
          draft(name, BigInteger.ONE, name, keys.getPublic(), Instant.now().plus(OWN_LIFE))
              .addExtension(Extension.basicConstraints, true, new BasicConstraints(0))
              .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.keyCertSign));
      return new Authority(sign(draft, keys.getPrivate()), keys.getPrivate());
    } catch (GeneralSecurityException | IOException | OperatorCreationException e) {
      throw new IllegalStateException(e);
    }
  }

  /** After this moment, nothing that it has signed can be verified. */
  public Instant expiry() {
    return certificate.getNotAfter().toInstant();
  }

  /** The hosts are the names and IP addresses by which an agent is dialled. */
  public Credentials issue(Identity identity, List<String> hosts, Instant until) {
    KeyPair keys = newKeys();
    KeyPurposeId[] purposes =
        identity.agentId().isPresent()
            ? new KeyPurposeId[] {KeyPurposeId.id_kp_clientAuth, KeyPurposeId.id_kp_serverAuth}
            : new KeyPurposeId[] {KeyPurposeId.id_kp_clientAuth};
    try {
      X509v3CertificateBuilder draft =
          draft(
                  certificate.getSubjectX500Principal(),
                  new BigInteger(127, random).add(BigInteger.TWO),
                  new X500Principal("CN=" + identity.name()),
                  keys.getPublic(),
                  until)
              .addExtension(Extension.authorityKeyIdentifier, false, keyIdentifier())
              .addExtension(Extension.basicConstraints, true, new BasicConstraints(false))
              .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.digitalSignature))
              .addExtension(Extension.extendedKeyUsage, false, new ExtendedKeyUsage(purposes));
      if (!hosts.isEmpty()) {
        GeneralName[] names = hosts.stream().map(Authority::hostName).toArray(GeneralName[]::new);
        draft.addExtension(Extension.subjectAlternativeName, false, new GeneralNames(names));
      }
      return new Credentials(
          encode(certificate),
          encode(sign(draft, key)),
          PemFiles.encode("PRIVATE KEY", keys.getPrivate().getEncoded()));
    } catch (GeneralSecurityException | IOException | OperatorCreationException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Repeats the authority's own identifier where it has one, however that was made. */
  private AuthorityKeyIdentifier keyIdentifier() throws GeneralSecurityException, IOException {
    byte[] own = certificate.getExtensionValue(Extension.subjectKeyIdentifier.getId());
    return own == null
        ? new JcaX509ExtensionUtils().createAuthorityKeyIdentifier(certificate.getPublicKey())
        : new AuthorityKeyIdentifier(
            SubjectKeyIdentifier.getInstance(JcaX509ExtensionUtils.parseExtensionValue(own))
                .getKeyIdentifier());
  }

  @SuppressWarnings("JavaUtilDate") // Bouncy Castle takes nothing newer.
  private static X509v3CertificateBuilder draft(
      X500Principal issuer, BigInteger serial, X500Principal subject, PublicKey key, Instant until)
      throws GeneralSecurityException, IOException {
    Date from = Date.from(Instant.now().minus(BACKDATING));
    return new JcaX509v3CertificateBuilder(issuer, serial, from, Date.from(until), subject, key)
        .addExtension(
            Extension.subjectKeyIdentifier,
            false,
            new JcaX509ExtensionUtils().createSubjectKeyIdentifier(key));
  }

  private static X509Certificate sign(X509v3CertificateBuilder draft, PrivateKey key)
      throws GeneralSecurityException, OperatorCreationException {
    return new JcaX509CertificateConverter()
        .getCertificate(
            draft.build(new JcaContentSignerBuilder(PemFiles.signatureAlgorithm(key)).build(key)));
  }

  private static GeneralName hostName(String host) {
    return new GeneralName(
        InetAddresses.isInetAddress(host) ? GeneralName.iPAddress : GeneralName.dNSName, host);
  }

  private static String encode(X509Certificate certificate) throws CertificateEncodingException {
    return PemFiles.encode("CERTIFICATE", certificate.getEncoded());
  }

  private static KeyPair newKeys() {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(new ECGenParameterSpec(CURVE));
      return generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java has no P-256", e);
    }
  }
}
