package io.dcatalyst.engine.masking;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.Json;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Quorum;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.ForwardingHost;
import io.dcatalyst.engine.host.Host;
import io.dcatalyst.engine.host.Masks;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.Network;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.MessageDigest;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.X509EncodedKeySpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.crypto.KeyAgreement;

/**
 * Gives every pair of agents a seed, in one flood of signed X25519 keys. It runs anew in every
 * attempt at a job, and keeps nothing in its memory, so no secret reaches a checkpoint.
 */
public final class KeyExchange {
  public static final String UNCHECKED =
      "The keys of --masked were not checked, because these agents have no certificates. An agent"
          + " that relays could have swapped them; use --tls between sites.";

  private final Network network;
  private final byte[] settings;
  private final KeyPair pair;

  private KeyExchange(Network network, TrainingSpec spec) throws GeneralSecurityException {
    this.network = network;
    settings = Hashing.sha256().hashString(Json.compact(spec.asText()), UTF_8).asBytes();
    pair = KeyPairGenerator.getInstance("X25519").generateKeyPair();
  }

  /**
   * The same host with masks, on which all {@link Collectives} are masked.
   *
   * @param counts those of the job's collectives
   */
  public static Host mask(Host host, TrainingSpec spec, boolean hasRows, Memory counts) {
    // Only the first flood is counted, so that a fault changes nothing that depends on rounds.
    Memory counted = counts.find("keyed").isPresent() ? new Memory() : counts;
    counts.onceDo("keyed", () -> {});
    Optional<Masks> masks;
    try {
      masks = Optional.of(new KeyExchange(host.network(), spec).run(hasRows, counted));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java lacks X25519 or AES", e);
    }
    return new ForwardingHost(host) {
      @Override
      public Optional<Masks> masks() {
        return masks;
      }
    };
  }

  private Masks run(boolean hasRows, Memory counts) throws GeneralSecurityException {
    double[][] records =
        Collectives.over(network, counts).gather(Disclosure.KEYS, own(hasRows).packed()).records();
    List<byte[]> seeds = new ArrayList<>();
    int withRows = hasRows ? 1 : 0;
    for (int other = 0; other < records.length; other++) {
      if (other != network.id()) {
        Announcement theirs = checked(other, records[other]);
        seeds.add(seed(other, theirs.key()));
        withRows += theirs.hasRows() ? 1 : 0;
      }
    }
    Quorum.require(withRows, true, network.policy());
    return new PairwiseMasks(network.id(), seeds);
  }

  private Announcement own(boolean hasRows) {
    Announcement unsigned = new Announcement(hasRows, pair.getPublic().getEncoded(), new byte[0]);
    return network
        .signatures()
        .map(signatures -> signatures.sign(statement(network.id(), unsigned)))
        .map(proof -> new Announcement(hasRows, unsigned.key(), proof))
        .orElse(unsigned);
  }

  private byte[] statement(int agent, Announcement announcement) {
    return announcement.statement(agent, network.topology().size(), settings);
  }

  private Announcement checked(int agent, double[] record) {
    return Announcement.unpack(record)
        .filter(
            theirs ->
                network
                    .signatures()
                    .map(
                        signatures ->
                            signatures.verify(agent, statement(agent, theirs), theirs.proof()))
                    .orElse(true))
        .orElseThrow(() -> refusal(agent));
  }

  /** The hash of the shared secret and both public keys, as RFC 7748 advises. */
  private byte[] seed(int other, byte[] key) throws GeneralSecurityException {
    KeyAgreement agreement = KeyAgreement.getInstance("X25519");
    agreement.init(pair.getPrivate());
    try {
      agreement.doPhase(
          KeyFactory.getInstance("X25519").generatePublic(new X509EncodedKeySpec(key)), true);
    } catch (InvalidKeyException | InvalidKeySpecException e) {
      throw refusal(other);
    }
    byte[] own = pair.getPublic().getEncoded();
    MessageDigest hash = MessageDigest.getInstance("SHA-256");
    hash.update(agreement.generateSecret());
    hash.update(other < network.id() ? key : own);
    return hash.digest(other < network.id() ? own : key);
  }

  private InputException refusal(int other) {
    return new InputException(
        "agent "
            + network.id()
            + " refuses the key that came as agent "
            + other
            + "'s: that agent has not signed it for this job with a valid certificate. It was changed on the way,"
            + " or the two were given different options or authorities");
  }
}
