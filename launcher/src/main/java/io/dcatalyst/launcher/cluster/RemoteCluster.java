package io.dcatalyst.launcher.cluster;

import com.google.common.net.HostAndPort;
import io.dcatalyst.agent.service.RemoteAgent;
import io.dcatalyst.agent.transport.grpc.Access;
import io.dcatalyst.agent.transport.grpc.Endpoints;
import io.dcatalyst.launcher.run.Cluster;
import java.time.Duration;
import java.util.List;

/** Connections to agents that are services. Closing them leaves the agents as they are. */
final class RemoteCluster implements Cluster {
  private final List<HostAndPort> addresses;
  private final Endpoints endpoints;
  private final List<RemoteAgent> agents;

  RemoteCluster(List<HostAndPort> addresses, Access access, Duration patience) {
    this.addresses = addresses;
    endpoints = new Endpoints(access, (Runtime.getRuntime().availableProcessors() + 1) / 2);
    agents =
        addresses.stream()
            .map(address -> new RemoteAgent(endpoints, address::toString, patience))
            .toList();
  }

  @Override
  public List<RemoteAgent> agents() {
    return agents;
  }

  @Override
  public String address(int id) {
    return addresses.get(id).toString();
  }

  @Override
  public String name(int id) {
    return "agent " + id + " (" + address(id) + ")";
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
