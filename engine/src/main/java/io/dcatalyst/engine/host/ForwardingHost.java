package io.dcatalyst.engine.host;

import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.engine.policy.Policy;
import java.util.Optional;

/** Another host and its network, but for what a subclass overrides. */
public abstract class ForwardingHost implements Host, Network {
  private final Host host;

  protected ForwardingHost(Host host) {
    this.host = host;
  }

  @Override
  public final Network network() {
    return this;
  }

  @Override
  public Memory memory() {
    return host.memory();
  }

  @Override
  public int threads() {
    return host.threads();
  }

  @Override
  public void safePoint() {
    host.safePoint();
  }

  @Override
  public void report(Progress progress) {
    host.report(progress);
  }

  @Override
  public int id() {
    return host.network().id();
  }

  @Override
  public Topology topology() {
    return host.network().topology();
  }

  @Override
  public int originalId(int id) {
    return host.network().originalId(id);
  }

  @Override
  public Message[] exchange(Message[] outgoing) {
    return host.network().exchange(outgoing);
  }

  @Override
  public void disclose(Disclosure what) {
    host.network().disclose(what);
  }

  @Override
  public Policy policy() {
    return host.network().policy();
  }

  @Override
  public Optional<Signatures> signatures() {
    return host.network().signatures();
  }

  @Override
  public Optional<Masks> masks() {
    return host.network().masks();
  }
}
