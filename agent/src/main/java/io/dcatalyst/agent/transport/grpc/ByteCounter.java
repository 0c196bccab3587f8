package io.dcatalyst.agent.transport.grpc;

import io.grpc.netty.shaded.io.netty.buffer.ByteBuf;
import io.grpc.netty.shaded.io.netty.channel.Channel;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandlerContext;
import io.grpc.netty.shaded.io.netty.channel.ChannelInboundHandlerAdapter;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The bytes that a connection has brought, counted at its socket. On a slow link they show life
 * long before TLS has a whole record, or gRPC a whole message.
 */
public final class ByteCounter {
  private final AtomicLong bytes = new AtomicLong();

  public long get() {
    return bytes.get();
  }

  <T extends Channel> T attachTo(T socket) {
    socket
        .pipeline()
        .addFirst(
            new ChannelInboundHandlerAdapter() {
              @Override
              public void channelRead(ChannelHandlerContext context, Object read) {
                bytes.addAndGet(((ByteBuf) read).readableBytes());
                context.fireChannelRead(read);
              }
            });
    return socket;
  }
}
