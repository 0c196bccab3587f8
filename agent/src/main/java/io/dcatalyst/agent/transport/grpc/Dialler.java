package io.dcatalyst.agent.transport.grpc;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** Makes an agent's connections to its neighbours, if it can while their job is still loading. */
final class Dialler {
  /** A job that loads for longer hardly notices three more round trips. */
  private static final Duration KEPT = Duration.ofSeconds(20);

  private final Endpoints endpoints;
  private final Map<String, Connection> early = new ConcurrentHashMap<>();

  Dialler(Endpoints endpoints) {
    this.endpoints = endpoints;
  }

  void prepare(String address) {
    Connection connection;
    try {
      connection = dial(address).openEarly();
    } catch (IllegalArgumentException | IllegalStateException badAddress) {
      // The link will report it.
      return;
    }
    Connection replaced = early.put(address, connection);
    if (replaced != null) {
      replaced.channel().shutdownNow();
    }
    Runnable expire =
        () -> {
          if (early.remove(address, connection)) {
            connection.channel().shutdownNow();
          }
        };
    var unused = endpoints.timer().schedule(expire, KEPT.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** The caller closes it. */
  Connection connect(String address) {
    Connection prepared = early.remove(address);
    return prepared == null || prepared.closeIfBroken() ? dial(address) : prepared;
  }

  private Connection dial(String address) {
    ByteCounter received = new ByteCounter();
    return new Connection(endpoints.channel(endpoints.route(address), received), received);
  }
}
