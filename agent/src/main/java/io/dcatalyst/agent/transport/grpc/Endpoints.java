package io.dcatalyst.agent.transport.grpc;

import com.google.common.base.Throwables;
import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.netty.shaded.io.netty.channel.EventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.MultiThreadIoEventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.nio.NioIoHandler;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioServerSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioSocketChannel;
import io.grpc.netty.shaded.io.netty.util.concurrent.DefaultThreadFactory;
import io.grpc.stub.MetadataUtils;
import java.net.InetSocketAddress;
import java.security.Security;
import java.time.Duration;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * Makes a process's servers and channels, with matching settings and on shared network threads.
 * Callbacks run on those threads, so none may block.
 */
public final class Endpoints implements AutoCloseable {
  /** Room for a block of rows that ends in the longest line, and for the largest graph. */
  public static final int MAX_MESSAGE_BYTES = 128 << 20;

  private static final int WINDOW_BYTES = 8 << 20;

  /** Ends calls whose other side has vanished. Links notice that sooner, by their pulses. */
  private static final Duration KEEPALIVE = Duration.ofSeconds(10);

  /** An agent may be frozen for a while by its collector, or by a machine that is short of time. */
  private static final Duration KEEPALIVE_ANSWER = Duration.ofMinutes(2);

  private final Access access;
  private final EventLoopGroup loops;

  public Endpoints(Access access, int threads) {
    this.access = access;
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

  /** Turns off diagnostics that slow Netty's start. For main methods; the user's choice stands. */
  public static void trimNetty() {
    String prefix = "io.grpc.netty.shaded.io.netty.";
    System.getProperties().putIfAbsent(prefix + "jfr.enabled", "false");
    System.getProperties().putIfAbsent(prefix + "leakDetection.level", "disabled");
    // Only for the names of channels, which otherwise take a look at every network interface.
    System.getProperties().putIfAbsent(prefix + "machineId", "00:00:00:00:00:00");
  }

  public Access access() {
    return access;
  }

  public ScheduledExecutorService timer() {
    return loops;
  }

  public NettyServerBuilder server(InetSocketAddress address) {
    return NettyServerBuilder.forAddress(address, access.serverCredentials())
        .bossEventLoopGroup(loops)
        .workerEventLoopGroup(loops)
        .channelType(NioServerSocketChannel.class)
        .directExecutor()
        .flowControlWindow(WINDOW_BYTES)
        .maxInboundMessageSize(MAX_MESSAGE_BYTES)
        .keepAliveTime(KEEPALIVE.toMillis(), TimeUnit.MILLISECONDS)
        .keepAliveTimeout(KEEPALIVE_ANSWER.toMillis(), TimeUnit.MILLISECONDS)
        .permitKeepAliveTime(KEEPALIVE.toMillis() / 4, TimeUnit.MILLISECONDS)
        .permitKeepAliveWithoutCalls(true);
  }

  /** A channel to HOST:PORT, straight and never through a proxy. */
  public ManagedChannel channel(String address) {
    HostAndPort target = HostAndPort.fromString(address);
    Metadata headers = new Metadata();
    headers.put(AccessInterceptor.PROTOCOL_HEADER, AccessInterceptor.PROTOCOL);
    access.sign(headers);
    String host = target.getHost();
    // An address needs no resolver, and a name must stay a name so that it is looked up anew.
    NettyChannelBuilder builder =
        InetAddresses.isInetAddress(host)
            ? NettyChannelBuilder.forAddress(
                new InetSocketAddress(host, target.getPort()), access.channelCredentials())
            : NettyChannelBuilder.forAddress(host, target.getPort(), access.channelCredentials());
    return builder
        .eventLoopGroup(loops)
        .channelType(NioSocketChannel.class)
        .directExecutor()
        .proxyDetector(unused -> null)
        .disableRetry()
        .disableServiceConfigLookUp()
        .flowControlWindow(WINDOW_BYTES)
        .maxInboundMessageSize(MAX_MESSAGE_BYTES)
        .keepAliveTime(KEEPALIVE.toMillis(), TimeUnit.MILLISECONDS)
        .keepAliveTimeout(KEEPALIVE_ANSWER.toMillis(), TimeUnit.MILLISECONDS)
        .intercept(MetadataUtils.newAttachHeadersInterceptor(headers))
        .build();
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
