package io.dcatalyst.agent.transport.grpc;

import io.grpc.Attributes;
import io.grpc.Grpc;
import io.grpc.netty.shaded.io.netty.channel.Channel;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandlerContext;
import io.grpc.netty.shaded.io.netty.channel.ChannelInboundHandlerAdapter;
import io.grpc.netty.shaded.io.netty.channel.ServerChannel;
import java.net.SocketAddress;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The open connections of a process's servers, each with its {@link ByteCounter}. */
final class Callers {
  private final Map<SocketAddress, ByteCounter> counters = new ConcurrentHashMap<>();

  ServerChannel watch(ServerChannel listener) {
    listener
        .pipeline()
        .addFirst(
            new ChannelInboundHandlerAdapter() {
              @Override
              public void channelRead(ChannelHandlerContext context, Object accepted) {
                add((Channel) accepted);
                context.fireChannelRead(accepted);
              }
            });
    return listener;
  }

  private void add(Channel socket) {
    SocketAddress caller = socket.remoteAddress();
    if (caller != null) {
      ByteCounter counter = new ByteCounter();
      counters.put(caller, counter);
      var unused =
          counter
              .attachTo(socket)
              .closeFuture()
              .addListener(end -> counters.remove(caller, counter));
    }
  }

  /** That of a connection that has closed stays at 0. */
  ByteCounter counterOf(Attributes call) {
    return counters.getOrDefault(call.get(Grpc.TRANSPORT_ATTR_REMOTE_ADDR), new ByteCounter());
  }
}
