package io.dcatalyst.agent.relay;

import com.google.common.net.HostAndPort;
import io.dcatalyst.agent.transport.grpc.Endpoints;
import io.dcatalyst.proto.Attendant;
import io.dcatalyst.proto.RelayGrpc;
import io.dcatalyst.proto.Segment;
import io.grpc.ManagedChannel;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an agent that dials out connected to one relay, and takes the tunnels that come from there.
 * Each try has a channel of its own, and so neither a long back-off nor a stale DNS answer.
 */
final class Attendance {
  private static final long LEAST_PAUSE_MILLIS = 100;
  private static final long MOST_PAUSE_MILLIS = 2000;

  private final int agent;
  private final HostAndPort relay;
  private final Endpoints endpoints;
  private final Consumer<TunnelSocket> server;
  private final Consumer<String> log;

  private @Nullable ManagedChannel channel;
  private long pauseMillis = LEAST_PAUSE_MILLIS;
  private String lastLine = "";
  private boolean closed;

  Attendance(
      int agent,
      HostAndPort relay,
      Endpoints endpoints,
      Consumer<TunnelSocket> server,
      Consumer<String> log) {
    this.agent = agent;
    this.relay = relay;
    this.endpoints = endpoints;
    this.server = server;
    this.log = log;
  }

  void dial() {
    ManagedChannel made;
    synchronized (this) {
      if (closed) {
        return;
      }
      made = endpoints.channel(relay.toString());
      channel = made;
    }
    RelayGrpc.newStub(made)
        .attend(
            Attendant.newBuilder().setAgent(agent).build(),
            new StreamObserver<>() {
              @Override
              public void onNext(Segment invitation) {
                if (invitation.getTunnel() == 0) {
                  tell("connected to " + relay);
                } else {
                  accept(made, invitation);
                }
              }

              @Override
              public void onError(Throwable thrown) {
                retry(made, Endpoints.reason(thrown));
              }

              @Override
              public void onCompleted() {
                retry(made, "it has ended the call");
              }
            });
  }

  private void accept(ManagedChannel over, Segment invitation) {
    synchronized (this) {
      pauseMillis = LEAST_PAUSE_MILLIS;
    }
    SegmentStream stream = new SegmentStream();
    TunnelSocket socket = new TunnelSocket(stream, new TunnelAddress("via " + relay), true);
    stream.readWith(SegmentStream.into(socket.in()));
    RelayGrpc.newStub(over).accept(stream);
    stream.send(Segment.newBuilder().setTunnel(invitation.getTunnel()).build());
    // The launcher writes no more until it has had an answer.
    socket.in().write(invitation.getData(), () -> {});
    server.accept(socket);
  }

  private void retry(ManagedChannel broken, String reason) {
    broken.shutdownNow();
    synchronized (this) {
      if (closed) {
        return;
      }
      tell("no connection to " + relay + ": " + reason);
      var unused = endpoints.timer().schedule(this::dial, pauseMillis, TimeUnit.MILLISECONDS);
      pauseMillis = Math.min(2 * pauseMillis, MOST_PAUSE_MILLIS);
    }
  }

  private synchronized void tell(String line) {
    if (!line.equals(lastLine)) {
      log.accept(line);
    }
    lastLine = line;
  }

  void close() {
    ManagedChannel open;
    synchronized (this) {
      closed = true;
      open = channel;
    }
    if (open != null) {
      open.shutdownNow();
    }
  }
}
