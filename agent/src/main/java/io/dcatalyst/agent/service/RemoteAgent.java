package io.dcatalyst.agent.service;

import com.google.common.collect.Iterators;
import io.dcatalyst.agent.checkpoint.VectorFile;
import io.dcatalyst.agent.job.AgentControl;
import io.dcatalyst.agent.job.AgentException;
import io.dcatalyst.agent.job.Job;
import io.dcatalyst.agent.job.OutcomeCodec;
import io.dcatalyst.agent.job.RowCodec;
import io.dcatalyst.agent.transport.grpc.Endpoints;
import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.proto.AgentStatus;
import io.dcatalyst.proto.ControlGrpc;
import io.dcatalyst.proto.FetchReply;
import io.dcatalyst.proto.FetchRequest;
import io.dcatalyst.proto.JobRequest;
import io.dcatalyst.proto.LoadReply;
import io.dcatalyst.proto.LoadRequest;
import io.dcatalyst.proto.StartRequest;
import io.dcatalyst.proto.StatusRequest;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ClientCallStreamObserver;
import io.grpc.stub.ClientResponseObserver;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.time.Duration;
import java.util.Iterator;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An agent in another process, as its launcher sees it. */
public final class RemoteAgent implements AgentControl, AutoCloseable {
  private static final int SEND_AHEAD_BYTES = 1 << 20;

  /** A model of any size arrives in this many times the patience for one answer. */
  private static final int FETCH_PATIENCES = 30;

  private final Endpoints endpoints;
  private final Supplier<String> address;
  private final Duration patience;
  private @Nullable ManagedChannel channel;
  private boolean closed;

  /**
   * @param address HOST:PORT, asked for anew after every broken connection; it may block
   * @param patience how long the agent may take over an answer
   */
  public RemoteAgent(Endpoints endpoints, Supplier<String> address, Duration patience) {
    this.endpoints = endpoints;
    this.address = address;
    this.patience = patience;
  }

  /** The peer timeout, but no less than a JVM may need to start on a busy machine. */
  public static Duration patience(Duration peerTimeout) {
    Duration least = Duration.ofSeconds(30);
    return peerTimeout.compareTo(least) > 0 ? peerTimeout : least;
  }

  @Override
  public Upload load(Job job) {
    RemoteUpload upload = new RemoteUpload(channel());
    upload.send(LoadRequest.newBuilder().setJob(job.toProto()).build());
    return upload;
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
  public Outcome fetch(String jobId, boolean withWeights) {
    FetchRequest request =
        FetchRequest.newBuilder().setJobId(jobId).setWithWeights(withWeights).build();
    return call(
        withWeights ? patience.multipliedBy(FETCH_PATIENCES) : patience,
        stub -> assemble(jobId, stub.fetch(request)));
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
    String target = address.get();
    synchronized (this) {
      if (closed) {
        throw new CancellationException("closed");
      }
      if (channel == null) {
        channel = endpoints.channel(target);
      }
      return channel;
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (channel != null) {
      channel.shutdownNow();
      channel = null;
    }
  }

  private final class RemoteUpload
      implements Upload, ClientResponseObserver<LoadRequest, LoadReply> {
    private final ManagedChannel used;
    private final CompletableFuture<LoadReply> reply = new CompletableFuture<>();

    @SuppressWarnings("NullAway.Init") // Set by beforeStart, within the constructor.
    private ClientCallStreamObserver<LoadRequest> call;

    @SuppressWarnings("NullAway.Init")
    private FlowControl<LoadRequest> flow;

    RemoteUpload(ManagedChannel used) {
      this.used = used;
      ControlGrpc.newStub(used).withOnReadyThreshold(SEND_AHEAD_BYTES).load(this);
    }

    @Override
    public void beforeStart(ClientCallStreamObserver<LoadRequest> started) {
      call = started;
      flow = new FlowControl<>(started, patience);
    }

    @Override
    public void add(RowBlock block) {
      send(LoadRequest.newBuilder().setRows(RowCodec.encode(block)).build());
    }

    void send(LoadRequest request) {
      if (!flow.send(request)) {
        reply.completeExceptionally(Status.DEADLINE_EXCEEDED.asException());
        close();
        awaitReply();
      }
    }

    @Override
    public LoadReply finish() {
      call.onCompleted();
      return awaitReply();
    }

    /** Reading its own file may take an agent any time, so it need only keep answering. */
    private LoadReply awaitReply() {
      while (true) {
        try {
          return reply.get(5, TimeUnit.SECONDS);
        } catch (TimeoutException e) {
          status(Duration.ZERO, false);
        } catch (ExecutionException e) {
          throw failure(used, e);
        } catch (InterruptedException e) {
          Thread.currentThread().interrupt();
          throw new CancellationException("interrupted");
        }
      }
    }

    @Override
    public void close() {
      call.cancel("the launcher gave the job up", null);
    }

    @Override
    public void onNext(LoadReply answer) {
      reply.complete(answer);
    }

    @Override
    public void onError(Throwable thrown) {
      reply.completeExceptionally(thrown);
      flow.end();
    }

    @Override
    public void onCompleted() {
      flow.end();
    }
  }
}
