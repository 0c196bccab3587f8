package io.dcatalyst.agent.service;

import com.google.protobuf.ByteString;
import io.dcatalyst.agent.checkpoint.VectorFile;
import io.dcatalyst.agent.job.Agent;
import io.dcatalyst.agent.job.AgentLog;
import io.dcatalyst.agent.job.Job;
import io.dcatalyst.agent.job.Loading;
import io.dcatalyst.agent.job.OutcomeCodec;
import io.dcatalyst.agent.transport.grpc.GrpcNetwork;
import io.dcatalyst.common.InputException;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.proto.AgentStatus;
import io.dcatalyst.proto.ControlGrpc;
import io.dcatalyst.proto.Done;
import io.dcatalyst.proto.FetchReply;
import io.dcatalyst.proto.FetchRequest;
import io.dcatalyst.proto.JobRequest;
import io.dcatalyst.proto.LoadReply;
import io.dcatalyst.proto.LoadRequest;
import io.dcatalyst.proto.StartRequest;
import io.dcatalyst.proto.StatusRequest;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Control over gRPC. Whatever can take long leaves the network thread, which the links need. */
final class ControlService extends ControlGrpc.ControlImplBase {
  private static final long LONGEST_WAIT_MILLIS = 30_000;

  /** For a launcher that lives but does not read. One that has gone is noticed by the keepalive. */
  private static final Duration FETCH_PATIENCE = Duration.ofHours(1);

  private static final int PIECE_BYTES = 1 << 18;

  /** A status has a deadline, so it takes only what the slowest link brings in time. */
  private static final int MOST_ENCLOSED_BYTES = 1 << 14;

  private final Agent agent;
  private final GrpcNetwork network;
  private final Executor workers;
  private final LoadMeter loads;
  private final AgentLog log;

  ControlService(
      Agent agent, GrpcNetwork network, Executor workers, LoadMeter loads, AgentLog log) {
    this.loads = loads;
    this.agent = agent;
    this.network = network;
    this.workers = workers;
    this.log = log;
  }

  @Override
  public StreamObserver<LoadRequest> load(StreamObserver<LoadReply> reply) {
    return new LoadCall(quiet(reply));
  }

  @Override
  public void start(StartRequest request, StreamObserver<Done> reply) {
    acknowledge(reply, () -> agent.start(request));
  }

  @Override
  public void getStatus(StatusRequest request, StreamObserver<AgentStatus> reply) {
    Duration wait = Duration.ofMillis(Math.min(request.getWaitMillis(), LONGEST_WAIT_MILLIS));
    answer(
        quiet(reply),
        () -> {
          AgentStatus status = agent.status(wait, request.getDescribe());
          boolean wanted =
              status.getState() == AgentStatus.State.FINISHED
                  && status.getJobId().equals(request.getFetch().getJobId());
          return status.toBuilder()
              .setLoadBytes(loads.bytes())
              .setOutcome(wanted ? enclosed(request.getFetch()) : ByteString.EMPTY)
              .build();
        });
  }

  private ByteString enclosed(FetchRequest request) {
    VectorFile file = outcome(request);
    ByteString.Output out = ByteString.newOutput();
    try {
      if (file.sizeInBytes() <= MOST_ENCLOSED_BYTES) {
        file.writeTo(out);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteString();
  }

  private VectorFile outcome(FetchRequest request) {
    String jobId = request.getJobId();
    Outcome outcome = agent.fetch(jobId, request.getWithWeights());
    return request.getSparse()
        ? OutcomeCodec.encode(jobId, outcome)
        : OutcomeCodec.encodeVersion1(jobId, outcome, request.getWithWeights());
  }

  @Override
  public void cancel(JobRequest request, StreamObserver<Done> reply) {
    acknowledge(reply, () -> agent.cancel(request.getJobId()));
  }

  @Override
  public void release(JobRequest request, StreamObserver<Done> reply) {
    acknowledge(reply, () -> agent.release(request.getJobId()));
  }

  @Override
  public void fetch(FetchRequest request, StreamObserver<FetchReply> reply) {
    ServerCallStreamObserver<FetchReply> call = (ServerCallStreamObserver<FetchReply>) reply;
    FlowControl<FetchReply> flow = new FlowControl<>(call);
    call.setOnCancelHandler(flow::end);
    work(
        reply,
        () -> {
          VectorFile file = outcome(request);
          try (OutputStream out =
              new BufferedOutputStream(new Pieces(flow, file.sizeInBytes()), PIECE_BYTES)) {
            file.writeTo(out);
          } catch (IOException launcherHasGone) {
            reply.onError(Status.UNAVAILABLE.asRuntimeException());
            return;
          }
          reply.onCompleted();
        });
  }

  private void acknowledge(StreamObserver<Done> reply, Runnable action) {
    answer(
        quiet(reply),
        () -> {
          action.run();
          return Done.getDefaultInstance();
        });
  }

  private <T> void answer(StreamObserver<T> reply, Supplier<T> result) {
    work(
        reply,
        () -> {
          reply.onNext(result.get());
          reply.onCompleted();
        });
  }

  private void work(StreamObserver<?> reply, Runnable task) {
    try {
      workers.execute(
          () -> {
            try {
              task.run();
            } catch (RuntimeException e) {
              refuse(reply, e);
            }
          });
    } catch (RejectedExecutionException e) {
      reply.onError(Status.UNAVAILABLE.withDescription("it has too many calls").asException());
    }
  }

  private void refuse(StreamObserver<?> reply, RuntimeException thrown) {
    Status status = Refusals.encode(thrown);
    if (status == null) {
      log.defect(thrown);
      status = Status.FAILED_PRECONDITION.withDescription("it failed with " + thrown);
    }
    reply.onError(status.asRuntimeException());
  }

  /** With a cancel handler, a reply to a launcher that has gone is dropped instead of thrown. */
  private static <T> StreamObserver<T> quiet(StreamObserver<T> reply) {
    ((ServerCallStreamObserver<T>) reply).setOnCancelHandler(() -> {});
    return reply;
  }

  /** Rows are taken on the network thread, so a launcher can send no faster than they are used. */
  private final class LoadCall implements StreamObserver<LoadRequest> {
    private final StreamObserver<LoadReply> reply;
    private @Nullable Loading loading;
    private boolean refused;

    LoadCall(StreamObserver<LoadReply> reply) {
      this.reply = reply;
    }

    @Override
    public void onNext(LoadRequest request) {
      if (refused) {
        return;
      }
      try {
        if (loading == null && request.hasJob()) {
          Job job = Job.fromProto(request.getJob());
          loading = agent.load(job, Requester.ofThisCall());
          network.prepare(
              job.agent(), job.topology().neighbours(job.agent()), request.getNeighboursList());
        } else if (loading != null && request.hasRows()) {
          loading.add(request.getRows());
        } else {
          throw new InputException("a load is a job, and then rows");
        }
      } catch (RuntimeException e) {
        onError(e);
        refuse(reply, e);
      }
    }

    @Override
    public void onError(Throwable thrown) {
      refused = true;
      if (loading != null) {
        loading.close();
      }
    }

    @Override
    public void onCompleted() {
      Loading complete = loading;
      if (complete == null) {
        onNext(LoadRequest.getDefaultInstance());
      } else if (!refused) {
        answer(
            reply,
            () -> {
              try (complete) {
                return complete.finish();
              }
            });
      }
    }
  }

  private static final class Pieces extends OutputStream {
    private final FlowControl<FetchReply> flow;
    private final long totalBytes;

    Pieces(FlowControl<FetchReply> flow, long totalBytes) {
      this.flow = flow;
      this.totalBytes = totalBytes;
    }

    @Override
    public void write(int single) throws IOException {
      write(new byte[] {(byte) single}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      ByteString piece = ByteString.copyFrom(bytes, offset, length);
      if (!flow.await(FETCH_PATIENCE)
          || !flow.send(
              FetchReply.newBuilder().setTotalBytes(totalBytes).setPiece(piece).build())) {
        throw new IOException("the launcher has stopped reading");
      }
    }
  }
}
