package io.dcatalyst.agent.relay;

import com.google.common.net.HostAndPort;
import com.google.protobuf.ByteString;
import io.dcatalyst.agent.transport.grpc.ByteCounter;
import io.dcatalyst.agent.transport.grpc.Endpoints;
import io.dcatalyst.proto.RelayGrpc;
import io.dcatalyst.proto.Segment;
import io.grpc.ManagedChannel;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A launcher's way to one agent that dials out: a tunnel through any of the listening agents. */
public final class Relays {
  /** After this long without an answer, the next relay is tried as well. */
  private static final long HEAD_START_SECONDS = 2;

  private static final int MOST_REASONS = 3;

  private final Endpoints endpoints;
  private final int agent;
  private final List<HostAndPort> relays;
  private volatile int lastGood;

  public Relays(Endpoints endpoints, int agent, List<HostAndPort> relays) {
    this.endpoints = endpoints;
    this.agent = agent;
    this.relays = List.copyOf(relays);
  }

  public Endpoints.Route route() {
    TunnelAddress address = new TunnelAddress("agent-" + agent);
    return new Endpoints.Route(
        NettyChannelBuilder.forAddress(address, endpoints.access().channelCredentials(agent)),
        () -> new Search(address).socket);
  }

  /**
   * Offers a connection's first bytes to one relay after another, and keeps the first that brings
   * an answer. Those bytes only begin a handshake, so it does no harm if they arrive twice. All
   * runs on the socket's thread.
   */
  private final class Search implements Pipe {
    final TunnelSocket socket;
    private final int first = lastGood;
    private final List<Try> tries = new ArrayList<>();
    private final List<String> reasons = new ArrayList<>();
    private ByteString opening = ByteString.EMPTY;
    private Runnable afterOpening = () -> {};
    private @Nullable Future<?> nextTry;
    private @Nullable Try chosen;

    Search(TunnelAddress address) {
      socket = new TunnelSocket(this, address, false);
    }

    @Override
    public void write(ByteString bytes, Runnable next) {
      if (chosen != null) {
        chosen.stream.write(bytes, next);
        return;
      }
      opening = bytes;
      afterOpening = next;
      tryNext();
    }

    private void tryNext() {
      stopTrying();
      if (tries.size() < relays.size()) {
        tries.add(new Try((first + tries.size()) % relays.size()));
        nextTry = socket.eventLoop().schedule(this::tryNext, HEAD_START_SECONDS, TimeUnit.SECONDS);
      } else if (reasons.size() == relays.size()) {
        String shown = String.join("; ", reasons.stream().limit(MOST_REASONS).toList());
        socket.in().close("no listening agent leads to it (" + shown + ")");
      }
    }

    private void stopTrying() {
      if (nextTry != null) {
        nextTry.cancel(false);
      }
    }

    @Override
    public void close(String reason) {
      stopTrying();
      tries.forEach(each -> each.channel.shutdownNow());
    }

    private final class Try implements SegmentStream.Reader {
      final SegmentStream stream = new SegmentStream();
      final ManagedChannel channel;
      private final int relay;

      Try(int relay) {
        this.relay = relay;
        // The connection inside has pings of its own, if it wants any.
        channel =
            endpoints.channelWithoutPings(
                endpoints.route(relays.get(relay).toString()), new ByteCounter());
        stream.readWith(this);
        RelayGrpc.newStub(channel).connect(stream);
        stream.send(Segment.newBuilder().setAgent(agent).setData(opening).build());
      }

      @Override
      public void received(Segment segment, Runnable next) {
        socket.later(
            () -> {
              if (chosen == null) {
                choose();
              }
              if (chosen == this) {
                socket.in().write(segment.getData(), next);
              }
            });
      }

      private void choose() {
        chosen = this;
        lastGood = relay;
        stopTrying();
        tries.stream().filter(other -> other != this).forEach(other -> other.channel.shutdownNow());
        afterOpening.run();
      }

      @Override
      public void ended(String reason) {
        socket.later(
            () -> {
              if (chosen == this) {
                socket.in().close("through " + relays.get(relay) + ": " + reason);
              } else if (chosen == null) {
                reasons.add(relays.get(relay) + ": " + reason);
                tryNext();
              }
            });
      }
    }
  }
}
