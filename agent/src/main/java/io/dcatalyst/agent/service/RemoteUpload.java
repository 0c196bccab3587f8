package io.dcatalyst.agent.service;

import io.dcatalyst.agent.job.AgentControl;
import io.dcatalyst.agent.job.RowCodec;
import io.dcatalyst.agent.transport.grpc.ByteCounter;
import io.dcatalyst.agent.transport.grpc.Connection;
import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.frame.Legend;
import io.dcatalyst.proto.ControlGrpc;
import io.dcatalyst.proto.LoadReply;
import io.dcatalyst.proto.LoadRequest;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.stub.ClientCallStreamObserver;
import io.grpc.stub.ClientResponseObserver;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.LongSupplier;

/**
 * One call of {@code Control.Load}, on a connection of its own, so that no question to the agent
 * waits behind the rows. It lasts while the agent says that bytes arrive, or, as when it reads its
 * own file, while its pings come.
 */
final class RemoteUpload
    implements AgentControl.Upload, ClientResponseObserver<LoadRequest, LoadReply> {
  private static final int SEND_AHEAD_BYTES = 1 << 20;

  private final ByteCounter heard;
  private final ManagedChannel channel;
  private final Watchdog watchdog;
  private final LongSupplier arrivedBytes;
  private final CompletableFuture<LoadReply> reply = new CompletableFuture<>();
  private long messages;

  @SuppressWarnings("NullAway.Init") // Set by beforeStart, within the constructor.
  private ClientCallStreamObserver<LoadRequest> call;

  @SuppressWarnings("NullAway.Init")
  private FlowControl<LoadRequest> flow;

  /** {@code arrivedBytes} asks the agent, and throws if it does not answer. */
  RemoteUpload(Connection connection, Watchdog watchdog, LongSupplier arrivedBytes) {
    this.watchdog = watchdog;
    this.arrivedBytes = arrivedBytes;
    channel = connection.channel();
    heard = connection.received();
    ControlGrpc.newStub(channel).withOnReadyThreshold(SEND_AHEAD_BYTES).load(this);
  }

  @Override
  public void beforeStart(ClientCallStreamObserver<LoadRequest> started) {
    call = started;
    flow = new FlowControl<>(started);
  }

  @Override
  public void add(RowBlock block) {
    send(LoadRequest.newBuilder().setRows(RowCodec.encode(block)).build());
  }

  @Override
  public void add(Legend legend) {
    send(LoadRequest.newBuilder().setRows(RowCodec.encode(legend)).build());
  }

  void send(LoadRequest request) {
    while (!flow.await(watchdog.period())) {
      requireProgress();
    }
    messages++;
    if (!flow.send(request)) {
      awaitReply();
    }
  }

  @Override
  public LoadReply finish() {
    call.onCompleted();
    return awaitReply();
  }

  private LoadReply awaitReply() {
    while (true) {
      try {
        return reply.get(watchdog.period().toNanos(), TimeUnit.NANOSECONDS);
      } catch (TimeoutException e) {
        requireProgress();
      } catch (ExecutionException e) {
        throw Refusals.decode(e);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new CancellationException("interrupted");
      }
    }
  }

  private void requireProgress() {
    if (watchdog.hasStalled(arrivedBytes.getAsLong() + heard.get() + messages)) {
      throw Refusals.decode(
          Status.UNAVAILABLE.withDescription("its rows have stopped arriving").asException());
    }
  }

  @Override
  public void close() {
    channel.shutdownNow();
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
