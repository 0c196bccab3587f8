package io.dcatalyst.agent.service;

import com.google.common.collect.Iterators;
import com.google.protobuf.ByteString;
import io.dcatalyst.agent.checkpoint.VectorFile;
import io.dcatalyst.agent.job.AgentControl;
import io.dcatalyst.agent.job.AgentException;
import io.dcatalyst.agent.job.Job;
import io.dcatalyst.agent.job.OutcomeCodec;
import io.dcatalyst.agent.relay.Relays;
import io.dcatalyst.agent.transport.grpc.ByteCounter;
import io.dcatalyst.agent.transport.grpc.Connection;
import io.dcatalyst.agent.transport.grpc.Endpoints;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.proto.Address;
import io.dcatalyst.proto.AgentStatus;
import io.dcatalyst.proto.ControlGrpc;
import io.dcatalyst.proto.FetchReply;
import io.dcatalyst.proto.FetchRequest;
import io.dcatalyst.proto.JobRequest;
import io.dcatalyst.proto.LoadRequest;
import io.dcatalyst.proto.StartRequest;
import io.dcatalyst.proto.StatusRequest;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An agent in another process, as its launcher sees it. */
public final class RemoteAgent implements AgentControl, AutoCloseable {
  private final Endpoints endpoints;
  private final Supplier<Endpoints.Route> route;
  private final Duration patience;
  private final ByteCounter received = new ByteCounter();
  private volatile LongSupplier transferred = () -> 0;
  private @Nullable ManagedChannel channel;
  private @Nullable Connection forLoad;
  private boolean closed;

  /**
   * @param address HOST:PORT, asked for anew after every broken connection; it may block
   * @param patience how long the agent may take over an answer, or a transfer may stand still
   */
  public RemoteAgent(Endpoints endpoints, Supplier<String> address, Duration patience) {
    this(() -> endpoints.route(address.get()), endpoints, patience);
  }

  /** For an agent that dials out. */
  public RemoteAgent(Endpoints endpoints, Relays relays, Duration patience) {
    this(relays::route, endpoints, patience);
  }

  private RemoteAgent(Supplier<Endpoints.Route> route, Endpoints endpoints, Duration patience) {
    this.endpoints = endpoints;
    this.route = route;
    this.patience = patience;
  }

  /** The peer timeout, but no less than a JVM may need to start on a busy machine. */
  public static Duration patience(Duration peerTimeout) {
    Duration least = Duration.ofSeconds(30);
    return peerTimeout.compareTo(least) > 0 ? peerTimeout : least;
  }

  /** Opens the next load's connection now, so that its handshakes overlap other calls. */
  public void expectLoad() {
    keepForLoad(connectForLoad().openEarly());
  }

  private Connection connectForLoad() {
    ByteCounter heard = new ByteCounter();
    return new Connection(endpoints.channelWithoutPings(route.get(), heard), heard);
  }

  private synchronized void keepForLoad(@Nullable Connection next) {
    if (forLoad != null) {
      forLoad.channel().shutdownNow();
    }
    forLoad = next;
  }

  private Connection takeForLoad() {
    Connection early;
    synchronized (this) {
      early = forLoad;
      forLoad = null;
    }
    return early == null || early.closeIfBroken() ? connectForLoad() : early;
  }

  @Override
  public Upload load(Job job) {
    return load(job, List.of());
  }

  @Override
  public Upload load(Job job, List<Address> neighbours) {
    transferred = () -> 0;
    RemoteUpload upload =
        new RemoteUpload(takeForLoad(), new Watchdog(patience), this::askLoadBytes);
    try {
      upload.send(
          LoadRequest.newBuilder().setJob(job.toProto()).addAllNeighbours(neighbours).build());
    } catch (RuntimeException e) {
      upload.close();
      throw e;
    }
    return upload;
  }

  private long askLoadBytes() {
    long bytes = status(Duration.ZERO, false).getLoadBytes();
    transferred = () -> bytes;
    return bytes;
  }

  @Override
  public long transferredBytes() {
    return transferred.getAsLong();
  }

  @Override
  public void start(StartRequest request) {
    call(patience, stub -> stub.start(request));
  }

  @Override
  public AgentStatus status(Duration waitWhileRunning, boolean describe) {
    StatusRequest request =
        StatusRequest.newBuilder()
            .setWaitMillis(waitWhileRunning.toMillis())
            .setDescribe(describe)
            .build();
    return call(patience.plus(waitWhileRunning), stub -> stub.getStatus(request));
  }

  @Override
  public Report follow(String jobId, Duration waitWhileRunning, boolean withWeights) {
    StatusRequest request =
        StatusRequest.newBuilder()
            .setWaitMillis(waitWhileRunning.toMillis())
            .setFetch(fetchRequest(jobId, withWeights))
            .build();
    AgentStatus status = call(patience.plus(waitWhileRunning), stub -> stub.getStatus(request));
    ByteString file = status.getOutcome();
    if (file.isEmpty()) {
      return new Report(status, null);
    }
    FetchReply whole = FetchReply.newBuilder().setTotalBytes(file.size()).setPiece(file).build();
    return new Report(status, assemble(jobId, List.of(whole).iterator()));
  }

  private static FetchRequest fetchRequest(String jobId, boolean withWeights) {
    return FetchRequest.newBuilder()
        .setJobId(jobId)
        .setWithWeights(withWeights)
        .setSparse(true)
        .build();
  }

  @Override
  public Outcome fetch(String jobId, boolean withWeights) {
    FetchRequest request = fetchRequest(jobId, withWeights);
    long before = received.get();
    transferred = () -> received.get() - before;
    ManagedChannel used = channel();
    Future<?> watch = watchFetch(used);
    try {
      return assemble(jobId, ControlGrpc.newBlockingStub(used).fetch(request));
    } catch (StatusRuntimeException e) {
      throw failure(used, watch.isDone() ? Status.DEADLINE_EXCEEDED.asException() : e);
    } finally {
      watch.cancel(false);
    }
  }

  /**
   * Drops the channel once it stands still. Until then it makes small calls, whose answers do not
   * matter, so that the agent hears of its launcher while its own pings wait behind the model.
   */
  private Future<?> watchFetch(ManagedChannel used) {
    Watchdog watchdog = new Watchdog(patience);
    long nanos = watchdog.period().toNanos();
    CompletableFuture<?> watch = new CompletableFuture<>();
    Runnable look =
        () -> {
          if (watchdog.hasStalled(received.get())) {
            watch.cancel(false);
            used.shutdownNow();
          } else {
            var unused =
                ControlGrpc.newFutureStub(used)
                    .withDeadlineAfter(nanos, TimeUnit.NANOSECONDS)
                    .getStatus(StatusRequest.getDefaultInstance());
          }
        };
    Future<?> looks =
        endpoints.timer().scheduleWithFixedDelay(look, nanos, nanos, TimeUnit.NANOSECONDS);
    var unused = watch.whenComplete((result, thrown) -> looks.cancel(false));
    return watch;
  }

  private static Outcome assemble(String jobId, Iterator<FetchReply> pieces) {
    var replies = Iterators.peekingIterator(pieces);
    long size = replies.hasNext() ? Objects.requireNonNull(replies.peek()).getTotalBytes() : 0;
    // Closing the stream reads on to the end of the call.
    try (InputStream in =
        new SequenceInputStream(
            Iterators.asEnumeration(
                Iterators.transform(replies, reply -> reply.getPiece().newInput())))) {
      return OutcomeCodec.decode(jobId, VectorFile.read(in, size));
    } catch (IOException e) {
      throw new AgentException(
          AgentException.Kind.REFUSED, "its outcome cannot be read: " + e.getMessage());
    }
  }

  @Override
  public void cancel(String jobId) {
    call(patience, stub -> stub.cancel(JobRequest.newBuilder().setJobId(jobId).build()));
  }

  @Override
  public void release(String jobId) {
    call(patience, stub -> stub.release(JobRequest.newBuilder().setJobId(jobId).build()));
  }

  private <T> T call(Duration deadline, Function<ControlGrpc.ControlBlockingStub, T> call) {
    ManagedChannel used = channel();
    try {
      return call.apply(
          ControlGrpc.newBlockingStub(used)
              .withDeadlineAfter(deadline.toMillis(), TimeUnit.MILLISECONDS));
    } catch (StatusRuntimeException e) {
      throw failure(used, e);
    }
  }

  /** A broken channel is dropped, so that the next call waits out no back-off and looks anew. */
  private RuntimeException failure(ManagedChannel used, Throwable thrown) {
    RuntimeException failure = Refusals.decode(thrown);
    if (failure instanceof AgentException e && e.kind() == AgentException.Kind.UNREACHABLE) {
      synchronized (this) {
        channel = channel == used ? null : channel;
      }
      used.shutdownNow();
    }
    return failure;
  }

  private ManagedChannel channel() {
    synchronized (this) {
      if (channel != null) {
        return channel;
      }
    }
    Endpoints.Route target = route.get();
    synchronized (this) {
      if (closed) {
        throw new CancellationException("closed");
      }
      if (channel == null) {
        channel = endpoints.channel(target, received);
      }
      return channel;
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    keepForLoad(null);
    if (channel != null) {
      channel.shutdownNow();
      channel = null;
    }
  }
}
