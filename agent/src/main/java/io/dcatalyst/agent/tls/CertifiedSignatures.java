package io.dcatalyst.agent.tls;

import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import io.dcatalyst.engine.host.Signatures;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.X509TrustManager;

/**
 * Signs with the agent's TLS key. A proof is the signature and the certificates, which are held to
 * the same authority as a neighbour's.
 */
final class CertifiedSignatures implements Signatures {
  private final List<X509Certificate> chain;
  private final PrivateKey key;
  private final X509TrustManager trust;

  CertifiedSignatures(List<X509Certificate> chain, PrivateKey key, X509TrustManager trust) {
    this.chain = chain;
    this.key = key;
    this.trust = trust;
  }

  @Override
  public byte[] sign(byte[] statement) {
    try {
      Signature signature = Signature.getInstance(PemFiles.signatureAlgorithm(key));
      signature.initSign(key);
      signature.update(statement);
      byte[] signed = signature.sign();
      ByteArrayDataOutput proof = ByteStreams.newDataOutput();
      proof.writeShort(signed.length);
      proof.write(signed);
      for (X509Certificate certificate : chain) {
        proof.write(certificate.getEncoded());
      }
      return proof.toByteArray();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java cannot sign with the TLS key", e);
    }
  }

  @Override
  public boolean verify(int agent, byte[] statement, byte[] proof) {
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(proof))) {
      byte[] signed = in.readNBytes(in.readUnsignedShort());
      X509Certificate[] theirs =
          CertificateFactory.getInstance("X.509")
              .generateCertificates(in)
              .toArray(X509Certificate[]::new);
      if (theirs.length == 0 || !Identity.of(theirs[0]).equals(Identity.agent(agent))) {
        return false;
      }
      trust.checkClientTrusted(theirs, theirs[0].getPublicKey().getAlgorithm());
      Signature signature =
          Signature.getInstance(PemFiles.signatureAlgorithm(theirs[0].getPublicKey()));
      signature.initVerify(theirs[0]);
      signature.update(statement);
      return signature.verify(signed);
    } catch (GeneralSecurityException | IOException e) {
      return false;
    }
  }
}
