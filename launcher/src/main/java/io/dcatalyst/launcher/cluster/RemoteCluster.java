package io.dcatalyst.launcher.cluster;

import com.google.common.net.HostAndPort;
import io.dcatalyst.agent.relay.Relays;
import io.dcatalyst.agent.service.RemoteAgent;
import io.dcatalyst.agent.transport.grpc.Access;
import io.dcatalyst.agent.transport.grpc.Endpoints;
import io.dcatalyst.launcher.run.Cluster;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;

/** Connections to agents that are services. Closing them leaves the agents as they are. */
final class RemoteCluster implements Cluster {
  private final List<HostAndPort> addresses;
  private final Endpoints endpoints;
  private final List<RemoteAgent> agents;

  RemoteCluster(List<HostAndPort> addresses, Access access, Duration patience) {
    this.addresses = addresses;
    endpoints = new Endpoints(access, (Runtime.getRuntime().availableProcessors() + 1) / 2);
    agents = IntStream.range(0, addresses.size()).mapToObj(id -> connect(id, patience)).toList();
  }

  private RemoteAgent connect(int id, Duration patience) {
    HostAndPort address = addresses.get(id);
    return Addresses.listens(address)
        ? new RemoteAgent(endpoints, address::toString, patience)
        : new RemoteAgent(
            endpoints, new Relays(endpoints, id, Addresses.listening(addresses)), patience);
  }

  @Override
  public List<RemoteAgent> agents() {
    return agents;
  }

  @Override
  public String address(int id) {
    return Addresses.listens(addresses.get(id)) ? addresses.get(id).toString() : "";
  }

  @Override
  public String name(int id) {
    return "agent " + id + " (" + addresses.get(id) + ")";
  }

  @Override
  public void expectLoad() {
    for (int id = 0; id < size(); id++) {
      // Finding a relay would take a wait.
      if (Addresses.listens(addresses.get(id))) {
        agents.get(id).expectLoad();
      }
    }
  }

  @Override
  public boolean outlivesLauncher() {
    return true;
  }

  @Override
  public void close() {
    agents.forEach(RemoteAgent::close);
    endpoints.close();
  }
}
