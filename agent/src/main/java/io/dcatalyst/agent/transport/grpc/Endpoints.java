package io.dcatalyst.agent.transport.grpc;

import com.google.common.base.Throwables;
import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import io.grpc.Attributes;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.ProxyDetector;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.netty.shaded.io.netty.channel.Channel;
import io.grpc.netty.shaded.io.netty.channel.EventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.MultiThreadIoEventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.ServerChannel;
import io.grpc.netty.shaded.io.netty.channel.nio.NioIoHandler;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioServerSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioSocketChannel;
import io.grpc.netty.shaded.io.netty.util.concurrent.DefaultThreadFactory;
import io.grpc.stub.MetadataUtils;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.security.Security;
import java.time.Duration;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes a process's servers and channels, with matching settings and on shared network threads.
 * Callbacks run on those threads, so none may block.
 */
public final class Endpoints implements AutoCloseable {
  /** Room for a block of rows that ends in the longest line, and for the largest graph. */
  public static final int MAX_MESSAGE_BYTES = 128 << 20;

  /**
   * Receivers read at once, and TCP holds a sender back. The window is far more than sockets hold,
   * since on a slow link its renewal waits behind the data that goes the other way.
   */
  private static final int WINDOW_BYTES = 128 << 20;

  private final Access access;
  private final Keepalive keepalive;
  private final @Nullable ProxyDetector proxy;
  private final EventLoopGroup loops;
  private final Callers callers = new Callers();

  /**
   * Ends calls whose other side has vanished. Links notice that sooner, by their pulses.
   *
   * <p>A ping waits behind the data that was sent before it, which may take longer than any limit.
   * So whoever sends much must hear from the receiver meanwhile, or must not ping.
   *
   * @param quiet how long a connection may bring nothing before it is pinged
   * @param answer how long it may then still bring nothing
   */
  public record Keepalive(Duration quiet, Duration answer) {
    /** An agent may be frozen for a while by its collector, or by a machine short of time. */
    public static final Keepalive USUAL =
        new Keepalive(Duration.ofSeconds(10), Duration.ofMinutes(2));
  }

  /**
   * The way to a server, for one channel.
   *
   * @param target has the address and the credentials
   */
  public record Route(NettyChannelBuilder target, Supplier<Channel> sockets) {}

  public Endpoints(Access access, int threads) {
    this(access, threads, Keepalive.USUAL);
  }

  public Endpoints(Access access, int threads, Keepalive keepalive) {
    this(access, threads, keepalive, null);
  }

  /** Without a proxy, connections go straight, whatever the JVM's settings say. */
  public Endpoints(Access access, int threads, Keepalive keepalive, @Nullable ProxyDetector proxy) {
    this.proxy = proxy;
    this.access = access;
    this.keepalive = keepalive;
    // NIO starts sooner than epoll, which has to unpack a native library first.
    loops =
        new MultiThreadIoEventLoopGroup(
            threads, new DefaultThreadFactory("network", true), NioIoHandler.newFactory());
  }

  /** Lets a process find a restarted neighbour's new address. Call it before the first look-up. */
  public static void shortenDnsCaches() {
    Security.setProperty("networkaddress.cache.ttl", "1");
    Security.setProperty("networkaddress.cache.negative.ttl", "1");
    System.setProperty("networkaddress.cache.ttl", "1");
  }

  /** Turns off what slows Netty's start. For main methods; the user's choice stands. */
  public static void trimNetty() {
    String prefix = "io.grpc.netty.shaded.io.netty.";
    System.getProperties().putIfAbsent(prefix + "jfr.enabled", "false");
    System.getProperties().putIfAbsent(prefix + "leakDetection.level", "disabled");
    // gRPC would unpack and load epoll's library, although it is given NIO.
    System.getProperties().putIfAbsent(prefix + "transport.noNative", "true");
    // Only for the names of channels, which otherwise take a look at every network interface.
    System.getProperties().putIfAbsent(prefix + "machineId", "00:00:00:00:00:00");
  }

  public Access access() {
    return access;
  }

  public ScheduledExecutorService timer() {
    return loops;
  }

  public NettyServerBuilder server(SocketAddress address) {
    return server(address, NioServerSocketChannel::new);
  }

  public NettyServerBuilder server(SocketAddress address, Supplier<ServerChannel> listener) {
    return NettyServerBuilder.forAddress(address, access.serverCredentials())
        .bossEventLoopGroup(loops)
        .workerEventLoopGroup(loops)
        .channelFactory(() -> callers.watch(listener.get()))
        .directExecutor()
        .flowControlWindow(WINDOW_BYTES)
        .maxInboundMessageSize(MAX_MESSAGE_BYTES)
        .keepAliveTime(keepalive.quiet().toMillis(), TimeUnit.MILLISECONDS)
        .keepAliveTimeout(keepalive.answer().toMillis(), TimeUnit.MILLISECONDS)
        .permitKeepAliveTime(keepalive.quiet().toMillis() / 4, TimeUnit.MILLISECONDS)
        .permitKeepAliveWithoutCalls(true);
  }

  /** Of the connection on which a call has reached one of the servers. */
  public ByteCounter received(Attributes call) {
    return callers.counterOf(call);
  }

  /** A channel to HOST:PORT. */
  public ManagedChannel channel(String address) {
    return channel(route(address), new ByteCounter());
  }

  public ManagedChannel channel(Route route, ByteCounter received) {
    return builder(route, received)
        .keepAliveTime(keepalive.quiet().toMillis(), TimeUnit.MILLISECONDS)
        .keepAliveTimeout(keepalive.answer().toMillis(), TimeUnit.MILLISECONDS)
        .build();
  }

  /** For a caller that sends much and hears little, and so must judge the connection itself. */
  public ManagedChannel channelWithoutPings(Route route, ByteCounter received) {
    return builder(route, received).build();
  }

  /** To HOST:PORT. */
  public Route route(String address) {
    HostAndPort target = HostAndPort.fromString(address);
    String host = target.getHost();
    // An address needs no resolver, and a name must stay a name so that it is looked up anew.
    // Only the resolver asks for a proxy.
    NettyChannelBuilder builder =
        InetAddresses.isInetAddress(host) && proxy == null
            ? NettyChannelBuilder.forAddress(
                new InetSocketAddress(host, target.getPort()), access.channelCredentials())
            : NettyChannelBuilder.forAddress(host, target.getPort(), access.channelCredentials());
    return new Route(builder, NioSocketChannel::new);
  }

  private NettyChannelBuilder builder(Route route, ByteCounter received) {
    Metadata headers = new Metadata();
    headers.put(AccessInterceptor.PROTOCOL_HEADER, AccessInterceptor.PROTOCOL);
    access.sign(headers);
    return route
        .target()
        .eventLoopGroup(loops)
        .channelFactory(() -> received.attachTo(route.sockets().get()))
        .directExecutor()
        .proxyDetector(proxy != null ? proxy : unused -> null)
        .disableRetry()
        .disableServiceConfigLookUp()
        .flowControlWindow(WINDOW_BYTES)
        .maxInboundMessageSize(MAX_MESSAGE_BYTES)
        .intercept(MetadataUtils.newAttachHeadersInterceptor(headers));
  }

  /** Why a call failed, in a few words. */
  public static String reason(Throwable thrown) {
    Status status = Status.fromThrowable(thrown);
    Throwable cause = status.getCause();
    String root = cause == null ? null : Throwables.getRootCause(cause).getMessage();
    if (root != null) {
      return root;
    }
    return status.getDescription() != null ? status.getDescription() : status.getCode().name();
  }

  @Override
  public void close() {
    loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
  }
}
