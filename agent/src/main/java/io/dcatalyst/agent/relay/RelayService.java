package io.dcatalyst.agent.relay;

import io.dcatalyst.agent.transport.grpc.Access;
import io.dcatalyst.proto.Attendant;
import io.dcatalyst.proto.RelayGrpc;
import io.dcatalyst.proto.Segment;
import io.grpc.Attributes;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.ServerCalls;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/** What a listening agent does for those that dial out; relay.proto has the protocol. */
public final class RelayService {
  private record Waiting(int agent, SegmentStream launcher, Runnable readOn) {}

  private final Access access;
  private final Map<Integer, ServerCall<Attendant, Segment>> attendants = new ConcurrentHashMap<>();
  private final Map<Long, Waiting> waiting = new ConcurrentHashMap<>();
  private final AtomicLong tunnels = new AtomicLong();

  public RelayService(Access access) {
    this.access = access;
  }

  public ServerServiceDefinition definition() {
    return ServerServiceDefinition.builder(RelayGrpc.SERVICE_NAME)
        .addMethod(RelayGrpc.getAttendMethod(), (call, headers) -> new Attending(call))
        .addMethod(RelayGrpc.getConnectMethod(), streaming(Connecting::new))
        .addMethod(RelayGrpc.getAcceptMethod(), streaming(Accepting::new))
        .build();
  }

  private static ServerCallHandler<Segment, Segment> streaming(Function<Attributes, Opening> role) {
    return (call, headers) ->
        ServerCalls.<Segment, Segment>asyncBidiStreamingCall(
                out ->
                    role.apply(call.getAttributes()).serve((ServerCallStreamObserver<Segment>) out))
            .startCall(call, headers);
  }

  /** Once the call is in the map, it is used under its own lock. */
  private final class Attending extends ServerCall.Listener<Attendant> {
    private final ServerCall<Attendant, Segment> call;

    Attending(ServerCall<Attendant, Segment> call) {
      this.call = call;
      call.request(1);
    }

    @Override
    public void onMessage(Attendant who) {
      if (!access.isAgent(call.getAttributes(), who.getAgent())) {
        String problem = "the caller is not agent " + who.getAgent();
        call.close(Status.PERMISSION_DENIED.withDescription(problem), new Metadata());
        return;
      }
      call.sendHeaders(new Metadata());
      call.sendMessage(Segment.getDefaultInstance());
      ServerCall<Attendant, Segment> replaced = attendants.put(who.getAgent(), call);
      if (replaced != null) {
        String problem = "another connection has come as agent " + who.getAgent();
        synchronized (replaced) {
          replaced.close(Status.ABORTED.withDescription(problem), new Metadata());
        }
      }
    }

    @Override
    public void onCancel() {
      attendants.values().remove(call);
    }
  }

  private boolean invite(int agent, Segment invitation) {
    ServerCall<Attendant, Segment> call = attendants.get(agent);
    if (call == null) {
      return false;
    }
    synchronized (call) {
      boolean able = call.isReady();
      if (able) {
        call.sendMessage(invitation);
      }
      return able;
    }
  }

  /** Reads the first segment of a call, which says what the call is for. */
  private abstract static class Opening implements SegmentStream.Reader {
    final SegmentStream stream = new SegmentStream();
    final Attributes call;

    Opening(Attributes call) {
      this.call = call;
    }

    SegmentStream serve(ServerCallStreamObserver<Segment> out) {
      stream.readWith(this);
      return stream.serve(out);
    }
  }

  private final class Connecting extends Opening {
    private final long tunnel = tunnels.incrementAndGet();

    Connecting(Attributes call) {
      super(call);
    }

    @Override
    public void received(Segment first, Runnable next) {
      if (!access.isLauncher(call)) {
        stream.refuse(Status.PERMISSION_DENIED.withDescription("only a launcher may be relayed"));
        return;
      }
      waiting.put(tunnel, new Waiting(first.getAgent(), stream, next));
      if (!invite(first.getAgent(), first.toBuilder().setTunnel(tunnel).build())) {
        waiting.remove(tunnel);
        stream.refuse(Status.NOT_FOUND.withDescription("it has not dialled in"));
      }
    }

    @Override
    public void ended(String reason) {
      waiting.remove(tunnel);
    }
  }

  private final class Accepting extends Opening {
    Accepting(Attributes call) {
      super(call);
    }

    @Override
    public void received(Segment first, Runnable next) {
      Waiting other = waiting.get(first.getTunnel());
      if (other == null
          || !access.isAgent(call, other.agent())
          || !waiting.remove(first.getTunnel(), other)) {
        stream.refuse(Status.NOT_FOUND.withDescription("no launcher waits for it"));
        return;
      }
      stream.readWith(SegmentStream.into(other.launcher()));
      other.launcher().readWith(SegmentStream.into(stream));
      next.run();
      other.readOn().run();
    }

    @Override
    public void ended(String reason) {}
  }
}
