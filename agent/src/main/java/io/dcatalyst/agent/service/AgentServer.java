package io.dcatalyst.agent.service;

import com.google.common.base.Suppliers;
import com.google.common.base.Throwables;
import io.dcatalyst.agent.job.Agent;
import io.dcatalyst.agent.job.AgentLog;
import io.dcatalyst.agent.job.AgentSetup;
import io.dcatalyst.agent.job.StateFolder;
import io.dcatalyst.agent.relay.DialOut;
import io.dcatalyst.agent.relay.RelayService;
import io.dcatalyst.agent.relay.TunnelListener;
import io.dcatalyst.agent.transport.grpc.Access;
import io.dcatalyst.agent.transport.grpc.AccessInterceptor;
import io.dcatalyst.agent.transport.grpc.Endpoints;
import io.dcatalyst.agent.transport.grpc.GrpcNetwork;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.frame.DataSource;
import io.dcatalyst.proto.RelayGrpc;
import io.grpc.HandlerRegistry;
import io.grpc.ProxyDetector;
import io.grpc.Server;
import io.grpc.ServerInterceptors;
import io.grpc.ServerMethodDefinition;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.services.HealthStatusManager;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.file.Path;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An {@link Agent} that serves Gossip, Control, Relay and the standard health service on one port.
 */
public final class AgentServer implements AutoCloseable {
  private static final int MAX_WORKERS = 64;

  private final Endpoints endpoints;
  private final ExecutorService workers;
  private final Agent agent;
  private final Server server;

  /**
   * What an agent is started with.
   *
   * @param listen a port, where 0 takes a free one, or a {@link DialOut}
   * @param rejoins the ids of jobs to take up from the state folder
   */
  public record Options(
      SocketAddress listen,
      Path state,
      @Nullable DataSource ownData,
      Access access,
      int threads,
      AgentLog log,
      Predicate<String> rejoins) {}

  private AgentServer(
      Options options, StateFolder folder, Endpoints endpoints, UnaryOperator<AgentSetup> adjust) {
    this.endpoints = endpoints;
    DialOut dialOut = options.listen() instanceof DialOut given ? given : null;
    GrpcNetwork network =
        dialOut == null ? new GrpcNetwork(endpoints) : GrpcNetwork.diallingOut(endpoints);
    agent =
        new Agent(
            adjust.apply(
                new AgentSetup(
                    folder,
                    network,
                    endpoints.timer(),
                    options.log(),
                    options.threads(),
                    options.ownData(),
                    true)));
    workers =
        new ThreadPoolExecutor(
            0,
            MAX_WORKERS,
            10,
            TimeUnit.SECONDS,
            new SynchronousQueue<>(),
            task -> {
              Thread thread = new Thread(task, "control");
              thread.setDaemon(true);
              return thread;
            });
    AccessInterceptor admission = new AccessInterceptor(options.access());
    LoadMeter loads = new LoadMeter(endpoints);
    NettyServerBuilder listener =
        dialOut == null
            ? endpoints.server(options.listen())
            : endpoints.server(
                dialOut, () -> new TunnelListener(dialOut, endpoints, options.log()::info));
    server =
        listener
            .addService(ServerInterceptors.intercept(network.service(), admission))
            .addService(
                ServerInterceptors.intercept(
                    new ControlService(agent, network, workers, loads, options.log()),
                    loads,
                    new Requester(),
                    new PlaceCheck(options.access().ownAgent()),
                    admission))
            .fallbackHandlerRegistry(new SeldomCalled(options.access(), admission))
            .build();
  }

  /** Throws {@link InputException} if the folder or the port cannot be had. */
  public static AgentServer start(Options options) {
    return start(options, UnaryOperator.identity());
  }

  /** The same, with another program or pace of checkpoints. */
  public static AgentServer start(Options options, UnaryOperator<AgentSetup> adjust) {
    return start(options, adjust, Endpoints.Keepalive.USUAL);
  }

  static AgentServer start(
      Options options, UnaryOperator<AgentSetup> adjust, Endpoints.Keepalive keepalive) {
    String where = "cannot dial out: ";
    if (options.listen() instanceof InetSocketAddress listen) {
      where = "cannot listen on " + listen.getHostString() + ":" + listen.getPort() + ": ";
      if (listen.isUnresolved()) {
        throw new InputException(where + "unknown host");
      }
    }
    StateFolder folder = StateFolder.open(options.state());
    ProxyDetector proxy = options.listen() instanceof DialOut dialOut ? dialOut.proxy() : null;
    Endpoints endpoints =
        new Endpoints(options.access(), (options.threads() + 3) / 4, keepalive, proxy);
    AgentServer started = new AgentServer(options, folder, endpoints, adjust);
    try {
      // First, so that no launcher finds the agent idle and gives it the job again.
      started.agent.rejoin(options.rejoins());
      started.server.start();
      return started;
    } catch (IOException e) {
      started.close();
      throw new InputException(where + Throwables.getRootCause(e).getMessage(), e);
    } catch (RuntimeException e) {
      started.close();
      throw e;
    }
  }

  public int port() {
    return server.getPort();
  }

  public Agent agent() {
    return agent;
  }

  /** Stops, after a checkpoint of the running job if there can be one in time. */
  public void leave() {
    agent.leave(Agent.LEAVE_GRACE);
    close();
  }

  @Override
  public void close() {
    agent.close();
    workers.shutdownNow();
    try {
      // What has been sent gets a moment to arrive.
      server.shutdown().awaitTermination(500, TimeUnit.MILLISECONDS);
      server.shutdownNow().awaitTermination(1, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      server.shutdownNow();
      Thread.currentThread().interrupt();
    }
    endpoints.close();
  }

  /**
   * Loads the health service and the relay when they are first called, which a local run never
   * does.
   */
  private static final class SeldomCalled extends HandlerRegistry {
    private final Supplier<ServerServiceDefinition> health =
        Suppliers.memoize(() -> new HealthStatusManager().getHealthService().bindService());
    private final Supplier<ServerServiceDefinition> relay;

    SeldomCalled(Access access, AccessInterceptor admission) {
      relay =
          Suppliers.memoize(
              () -> ServerInterceptors.intercept(new RelayService(access).definition(), admission));
    }

    @Override
    public @Nullable ServerMethodDefinition<?, ?> lookupMethod(
        String method, @Nullable String authority) {
      return (method.startsWith(RelayGrpc.SERVICE_NAME) ? relay : health).get().getMethod(method);
    }
  }
}
