package io.dcatalyst.agent.relay;

import com.google.protobuf.ByteString;
import io.grpc.netty.shaded.io.netty.buffer.ByteBuf;
import io.grpc.netty.shaded.io.netty.buffer.Unpooled;
import io.grpc.netty.shaded.io.netty.channel.AbstractChannel;
import io.grpc.netty.shaded.io.netty.channel.ChannelConfig;
import io.grpc.netty.shaded.io.netty.channel.ChannelMetadata;
import io.grpc.netty.shaded.io.netty.channel.ChannelOption;
import io.grpc.netty.shaded.io.netty.channel.ChannelOutboundBuffer;
import io.grpc.netty.shaded.io.netty.channel.ChannelPromise;
import io.grpc.netty.shaded.io.netty.channel.DefaultChannelConfig;
import io.grpc.netty.shaded.io.netty.channel.EventLoop;
import java.io.IOException;
import java.net.SocketAddress;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/** An end of a tunnel in the place of a TCP socket, so that TLS and gRPC run on it unchanged. */
final class TunnelSocket extends AbstractChannel {
  private static final ChannelMetadata METADATA = new ChannelMetadata(false);

  private final ChannelConfig config =
      new DefaultChannelConfig(this) {
        @Override
        public <T> boolean setOption(ChannelOption<T> option, T value) {
          return option.equals(ChannelOption.SO_KEEPALIVE) || super.setOption(option, value);
        }
      };
  private final Pipe out;
  private final SocketAddress address;

  /** Until then no handler is there to read. */
  private final CompletableFuture<EventLoop> reading = new CompletableFuture<>();

  private volatile boolean open = true;
  private volatile boolean connected;
  private boolean awaitingRoom;

  /** A server's socket is connected from the start. */
  TunnelSocket(Pipe out, SocketAddress address, boolean connected) {
    super(null);
    this.out = out;
    this.address = address;
    this.connected = connected;
  }

  /** For the bytes that the other end has written. */
  Pipe in() {
    return new Pipe() {
      @Override
      public void write(ByteString bytes, Runnable next) {
        later(
            () -> {
              pipeline().fireChannelRead(Unpooled.wrappedBuffer(bytes.toByteArray()));
              pipeline().fireChannelReadComplete();
              next.run();
            });
      }

      @Override
      public void close(String reason) {
        later(
            () -> {
              pipeline().fireExceptionCaught(new IOException(reason));
              unsafe().close(voidPromise());
            });
      }
    };
  }

  /** Runs a task on the socket's thread, unless the socket is closed by then. */
  void later(Runnable task) {
    var unused =
        reading.thenAccept(
            loop -> {
              try {
                loop.execute(
                    () -> {
                      if (open) {
                        task.run();
                      }
                    });
              } catch (RejectedExecutionException shuttingDown) {
                // Nobody is left to read.
              }
            });
  }

  @Override
  protected void doBeginRead() {
    reading.complete(eventLoop());
  }

  @Override
  protected void doWrite(ChannelOutboundBuffer buffers) {
    if (awaitingRoom) {
      return;
    }
    ByteString bytes = ByteString.EMPTY;
    while (bytes.size() < Pipe.MOST_BYTES && buffers.current() instanceof ByteBuf buffer) {
      int count = Math.min(buffer.readableBytes(), Pipe.MOST_BYTES - bytes.size());
      bytes = bytes.concat(ByteString.copyFrom(buffer.nioBuffer(buffer.readerIndex(), count)));
      buffer.skipBytes(count);
      if (!buffer.isReadable()) {
        buffers.remove();
      }
    }
    if (!bytes.isEmpty()) {
      awaitingRoom = true;
      out.write(bytes, () -> later(this::writeMore));
    }
  }

  private void writeMore() {
    awaitingRoom = false;
    unsafe().flush();
  }

  @Override
  protected void doClose() {
    open = false;
    out.close("the connection was closed");
  }

  @Override
  protected void doDisconnect() {
    doClose();
  }

  @Override
  protected void doBind(SocketAddress local) {
    throw new UnsupportedOperationException();
  }

  @Override
  protected AbstractUnsafe newUnsafe() {
    return new AbstractUnsafe() {
      /** The tunnel is made when the first bytes are written, and takes them along. */
      @Override
      public void connect(SocketAddress to, @Nullable SocketAddress from, ChannelPromise done) {
        if (ensureOpen(done)) {
          connected = true;
          safeSetSuccess(done);
          pipeline().fireChannelActive();
        }
      }
    };
  }

  @Override
  protected boolean isCompatible(EventLoop loop) {
    return true;
  }

  @Override
  protected SocketAddress localAddress0() {
    return address;
  }

  @Override
  protected SocketAddress remoteAddress0() {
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
    return open && connected;
  }

  @Override
  public ChannelMetadata metadata() {
    return METADATA;
  }
}
