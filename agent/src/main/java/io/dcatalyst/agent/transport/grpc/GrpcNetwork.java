package io.dcatalyst.agent.transport.grpc;

import io.dcatalyst.agent.transport.Frame;
import io.dcatalyst.agent.transport.Links;
import io.dcatalyst.proto.Address;
import io.dcatalyst.proto.GossipGrpc;
import io.dcatalyst.proto.Hello;
import io.dcatalyst.proto.Packet;
import io.grpc.Attributes;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.ServerCalls;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** One agent's links over gRPC, for one job at a time, and the Gossip service that takes calls. */
public final class GrpcNetwork implements Links.Factory {
  private static final Duration CLOSE_GRACE = Duration.ofSeconds(1);
  private static final Duration EARLY_PATIENCE = Duration.ofSeconds(2);
  private static final int MAX_EARLY_CALLS = 256;

  private record EarlyCall(LinkStream stream, Hello hello) {}

  private final Queue<EarlyCall> early = new LinkedBlockingQueue<>(MAX_EARLY_CALLS);
  private final Endpoints endpoints;
  private final Dialler dialler;
  private final long maxNumbers;
  private final boolean listens;
  private final AtomicReference<@Nullable JobLinks> open = new AtomicReference<>();

  /** The last links to close that had anything to say of cuts. */
  private volatile @Nullable JobLinks past;

  /** A message may take a quarter of the heap. */
  public GrpcNetwork(Endpoints endpoints) {
    this(endpoints, quarterOfHeap(), true);
  }

  /** For an agent that no neighbour can dial. */
  public static GrpcNetwork diallingOut(Endpoints endpoints) {
    return new GrpcNetwork(endpoints, quarterOfHeap(), false);
  }

  private static long quarterOfHeap() {
    return Runtime.getRuntime().maxMemory() / 4 / Double.BYTES;
  }

  public GrpcNetwork(Endpoints endpoints, long maxNumbers) {
    this(endpoints, maxNumbers, true);
  }

  private GrpcNetwork(Endpoints endpoints, long maxNumbers, boolean listens) {
    this.listens = listens;
    this.endpoints = endpoints;
    this.maxNumbers = maxNumbers;
    dialler = new Dialler(endpoints);
  }

  /** Connects to those neighbours that an agent will dial once its job starts. */
  public void prepare(int agent, int[] neighbours, List<Address> known) {
    Map<Integer, String> addresses = new HashMap<>();
    known.forEach(each -> addresses.put(each.getAgent(), each.getAddress()));
    for (int other : neighbours) {
      String address = addresses.get(other);
      if (address != null && Edge.dialsFirst(listens, agent, other)) {
        dialler.prepare(address);
      }
    }
  }

  @Override
  public Links create(String jobId, int agent, int[] neighbours, Duration peerTimeout) {
    return new JobLinks(jobId, agent, neighbours, peerTimeout);
  }

  public ServerServiceDefinition service() {
    // Bound by hand, because the generated base class hides the call's attributes.
    return ServerServiceDefinition.builder(GossipGrpc.SERVICE_NAME)
        .addMethod(
            GossipGrpc.getLinkMethod(),
            (call, headers) ->
                ServerCalls.<Packet, Packet>asyncBidiStreamingCall(
                        out -> serve((ServerCallStreamObserver<Packet>) out, call.getAttributes()))
                    .startCall(call, headers))
        .build();
  }

  private LinkStream serve(ServerCallStreamObserver<Packet> out, Attributes call) {
    LinkStream served =
        new LinkStream(
            (stream, hello) -> greet(stream, hello, call), maxNumbers, endpoints.received(call));
    served.attach(out);
    return served;
  }

  private void greet(LinkStream stream, Hello hello, Attributes call) {
    if (!endpoints.access().isAgent(call, hello.getFrom())) {
      throw refusal(Status.PERMISSION_DENIED, "the caller is not agent " + hello.getFrom());
    }
    JobLinks ended = past;
    if (ended != null && ended.tellOfCut(stream, hello)) {
      return;
    }
    EarlyCall waiting = new EarlyCall(stream, hello);
    // A neighbour that was started a moment sooner is kept on the line, not made to dial again.
    if (open.get() == null && early.offer(waiting)) {
      var unused =
          endpoints
              .timer()
              .schedule(() -> admit(waiting), EARLY_PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
      if (open.get() != null) {
        admit(waiting);
      }
    } else {
      edgeFor(hello).answer(stream);
    }
  }

  private void admit(EarlyCall call) {
    try {
      if (early.remove(call) && !call.stream().isClosed()) {
        edgeFor(call.hello()).answer(call.stream());
      }
    } catch (StatusRuntimeException refusal) {
      call.stream().abort(refusal.getStatus());
    }
  }

  private Edge edgeFor(Hello hello) {
    JobLinks links = open.get();
    if (links == null || !links.jobId.equals(hello.getJobId())) {
      throw refusal(Status.NOT_FOUND, "it is not running this job");
    }
    if (hello.getTo() != links.self) {
      throw refusal(Status.NOT_FOUND, "agent " + links.self + " is at that address");
    }
    Edge edge = links.edges.get(hello.getFrom());
    if (edge == null) {
      throw refusal(
          Status.PERMISSION_DENIED,
          "agent " + hello.getFrom() + " is not a neighbour of agent " + links.self);
    }
    return edge;
  }

  private static RuntimeException refusal(Status status, String reason) {
    return status.withDescription(reason).asRuntimeException();
  }

  private final class JobLinks implements Links {
    private final String jobId;
    private final int self;
    private final int[] neighbours;
    private final Duration peerTimeout;
    private final Map<Integer, String> addresses = new ConcurrentHashMap<>();
    private final Map<Integer, Edge> edges = new ConcurrentHashMap<>();
    private volatile @Nullable Future<?> patrols;
    private volatile Frame.@Nullable Pulse lastWithCuts;

    JobLinks(String jobId, int self, int[] neighbours, Duration peerTimeout) {
      this.jobId = jobId;
      this.self = self;
      this.neighbours = neighbours.clone();
      this.peerTimeout = peerTimeout;
    }

    @Override
    public void open(Receiver receiver) {
      Hello.Builder hello =
          Hello.newBuilder().setJobId(jobId).setFrom(self).setMaxNumbers(maxNumbers);
      for (int other : neighbours) {
        edges.put(
            other,
            new Edge(
                hello.setTo(other).build(),
                endpoints.access(),
                dialler,
                listens,
                receiver,
                peerTimeout));
      }
      locate(addresses);
      past = null;
      open.set(this);
      endpoints.timer().execute(() -> early.forEach(GrpcNetwork.this::admit));
      patrols =
          endpoints
              .timer()
              .scheduleWithFixedDelay(
                  () -> edges.values().forEach(Edge::patrol),
                  0,
                  Edge.PATROL_PERIOD.toMillis(),
                  TimeUnit.MILLISECONDS);
    }

    @Override
    public void locate(Map<Integer, String> known) {
      addresses.putAll(known);
      edges.forEach(
          (neighbour, edge) -> {
            String address = addresses.get(neighbour);
            if (address != null) {
              edge.locate(address);
            }
          });
    }

    @Override
    public void send(int neighbour, Frame frame) {
      if (frame instanceof Frame.Pulse pulse && !pulse.cuts().isEmpty()) {
        lastWithCuts = pulse;
      }
      Edge edge = edges.get(neighbour);
      if (edge != null) {
        edge.send(frame);
      }
    }

    /** Answers an agent that was given up, and comes back after the job has ended here. */
    boolean tellOfCut(LinkStream stream, Hello hello) {
      Frame.Pulse pulse = lastWithCuts;
      if (pulse == null
          || !jobId.equals(hello.getJobId())
          || pulse.cuts().stream().noneMatch(cut -> cut.joins(self, hello.getFrom()))) {
        return false;
      }
      stream.sayHello(
          hello.toBuilder().setFrom(self).setTo(hello.getFrom()).setEnded(true).build());
      stream.send(pulse);
      stream.finish();
      return true;
    }

    @Override
    public void close() {
      if (open.compareAndSet(this, null) && lastWithCuts != null) {
        past = this;
      }
      Future<?> task = patrols;
      if (task != null) {
        task.cancel(false);
      }
      edges.values().forEach(Edge::beginClose);
      long deadline = System.nanoTime() + CLOSE_GRACE.toNanos();
      edges.values().forEach(edge -> edge.endClose(deadline));
    }
  }
}
