package io.dcatalyst.agent.relay;

import io.dcatalyst.agent.transport.grpc.Endpoints;
import io.grpc.netty.shaded.io.netty.channel.AbstractServerChannel;
import io.grpc.netty.shaded.io.netty.channel.ChannelConfig;
import io.grpc.netty.shaded.io.netty.channel.DefaultChannelConfig;
import io.grpc.netty.shaded.io.netty.channel.EventLoop;
import java.net.SocketAddress;
import java.util.List;
import java.util.function.Consumer;

/** Stands in for the listening socket of an agent that dials out, and accepts tunnels. */
public final class TunnelListener extends AbstractServerChannel {
  private final ChannelConfig config = new DefaultChannelConfig(this);
  private final DialOut address;
  private final List<Attendance> attendances;
  private volatile boolean open = true;
  private volatile boolean bound;

  public TunnelListener(DialOut address, Endpoints endpoints, Consumer<String> log) {
    this.address = address;
    attendances =
        address.relays.stream()
            .map(relay -> new Attendance(address.agent, relay, endpoints, this::accept, log))
            .toList();
  }

  private void accept(TunnelSocket socket) {
    pipeline().fireChannelRead(socket).fireChannelReadComplete();
  }

  @Override
  protected void doBind(SocketAddress unused) {
    bound = true;
    attendances.forEach(Attendance::dial);
  }

  @Override
  protected void doClose() {
    open = false;
    attendances.forEach(Attendance::close);
  }

  @Override
  protected void doBeginRead() {}

  @Override
  protected boolean isCompatible(EventLoop loop) {
    return true;
  }

  @Override
  protected SocketAddress localAddress0() {
    return address;
  }

  @Override
  public ChannelConfig config() {
    return config;
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  @Override
  public boolean isActive() {
    return open && bound;
  }
}
