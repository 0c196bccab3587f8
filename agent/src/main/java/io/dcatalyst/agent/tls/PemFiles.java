package io.dcatalyst.agent.tls;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.TextInput;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;

/** Certificates and keys as PEM text. No message quotes what a file holds. */
public final class PemFiles {
  private static final int MAX_BYTES = 4 << 20;

  private PemFiles() {}

  public static String encode(String kind, byte[] der) {
    String body = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
    return "-----BEGIN " + kind + "-----\n" + body + "\n-----END " + kind + "-----\n";
  }

  /** At least one. */
  public static List<X509Certificate> certificates(Path file) {
    List<X509Certificate> found = new ArrayList<>();
    Matcher block = blocks(file, "CERTIFICATE");
    try {
      CertificateFactory factory = CertificateFactory.getInstance("X.509");
      while (block.find()) {
        byte[] der = Base64.getMimeDecoder().decode(block.group(2));
        found.add((X509Certificate) factory.generateCertificate(new ByteArrayInputStream(der)));
      }
    } catch (CertificateException | IllegalArgumentException e) {
      throw new InputException(file + " holds a damaged certificate", e);
    }
    if (found.isEmpty()) {
      throw new InputException(file + " holds no certificate in PEM form");
    }
    return found;
  }

  public static void requireInDate(Path file, X509Certificate certificate) {
    Instant from = certificate.getNotBefore().toInstant();
    Instant until = certificate.getNotAfter().toInstant();
    if (Instant.now().isAfter(until)) {
      throw new InputException(file + " expired at " + until + "; issue new certificates");
    }
    if (Instant.now().isBefore(from)) {
      throw new InputException(file + " is not valid before " + from + "; check the clock");
    }
  }

  /** The key that belongs to a certificate, from PKCS#8 or from OpenSSL's older forms. */
  public static PrivateKey key(Path file, X509Certificate certificate) {
    Matcher block = blocks(file, "[A-Z ]*PRIVATE KEY");
    if (!block.find()) {
      throw new InputException(file + " holds no private key in PEM form");
    }
    if (block.group(1).startsWith("ENCRYPTED") || block.group(2).contains(",ENCRYPTED")) {
      throw new InputException(file + " is encrypted; decrypt it with 'openssl pkey'");
    }
    String algorithm = certificate.getPublicKey().getAlgorithm();
    if (!List.of("EC", "RSA").contains(algorithm)) {
      throw new InputException(file + ": use an EC or RSA key, not " + algorithm);
    }
    try {
      byte[] pkcs8 =
          block.group(1).equals("PRIVATE KEY")
              ? Base64.getMimeDecoder().decode(block.group(2))
              : OlderForms.toPkcs8(block.group());
      PrivateKey key =
          KeyFactory.getInstance(algorithm).generatePrivate(new PKCS8EncodedKeySpec(pkcs8));
      requirePair(key, certificate);
      return key;
    } catch (GeneralSecurityException | IOException | IllegalArgumentException e) {
      throw new InputException(file + " is not the key of the certificate beside it", e);
    }
  }

  public static String signatureAlgorithm(Key key) {
    return key.getAlgorithm().equals("RSA") ? "SHA256withRSA" : "SHA256withECDSA";
  }

  private static void requirePair(PrivateKey key, X509Certificate certificate)
      throws GeneralSecurityException {
    Signature signature = Signature.getInstance(signatureAlgorithm(key));
    signature.initSign(key);
    signature.update("probe".getBytes(UTF_8));
    byte[] signed = signature.sign();
    signature.initVerify(certificate.getPublicKey());
    signature.update("probe".getBytes(UTF_8));
    if (!signature.verify(signed)) {
      throw new SignatureException("another key");
    }
  }

  private static Matcher blocks(Path file, String kind) {
    return Pattern.compile("-----BEGIN (" + kind + ")-----(.*?)-----END \\1-----", Pattern.DOTALL)
        .matcher(TextInput.readString(file, MAX_BYTES));
  }

  /** Apart, so that Bouncy Castle is loaded only for such a key. */
  private static final class OlderForms {
    static byte[] toPkcs8(String pem) throws IOException {
      try (PEMParser parser = new PEMParser(new StringReader(pem))) {
        if (parser.readObject() instanceof PEMKeyPair pair) {
          return pair.getPrivateKeyInfo().getEncoded();
        }
        throw new IOException("an unknown kind of key");
      }
    }
  }
}
