package io.dcatalyst.bench.jmh;

import com.google.common.util.concurrent.Futures;
import com.google.protobuf.BytesValue;
import com.google.protobuf.UnsafeByteOperations;
import io.dcatalyst.agent.transport.grpc.Endpoints;
import io.dcatalyst.agent.transport.grpc.SharedSecret;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Two threads that swap a vector over one gRPC stream, on the same Netty settings as agents use.
 */
final class BarePair implements RoundBenchmark.Pair {
  private static final MethodDescriptor<BytesValue, BytesValue> SWAP =
      MethodDescriptor.newBuilder(
              ProtoUtils.marshaller(BytesValue.getDefaultInstance()),
              ProtoUtils.marshaller(BytesValue.getDefaultInstance()))
          .setType(MethodDescriptor.MethodType.BIDI_STREAMING)
          .setFullMethodName("Bare/Swap")
          .build();

  private final Endpoints serving = new Endpoints(new SharedSecret("bench"), 1);
  private final Endpoints calling = new Endpoints(new SharedSecret("bench"), 1);
  private final List<Inbox> inboxes = List.of(new Inbox(), new Inbox());
  private final List<StreamObserver<BytesValue>> outboxes;
  private final double[][] vectors;
  private final Server server;
  private final ManagedChannel channel;

  BarePair(int length) throws IOException {
    vectors = new double[2][length];
    CompletableFuture<StreamObserver<BytesValue>> replies = new CompletableFuture<>();
    ServerCalls.BidiStreamingMethod<BytesValue, BytesValue> swap =
        observer -> {
          replies.complete(observer);
          return inboxes.get(1);
        };
    server =
        serving
            .server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .addService(
                ServerServiceDefinition.builder("Bare")
                    .addMethod(SWAP, ServerCalls.asyncBidiStreamingCall(swap))
                    .build())
            .build()
            .start();
    channel = calling.channel("127.0.0.1:" + server.getPort());
    StreamObserver<BytesValue> requests =
        ClientCalls.asyncBidiStreamingCall(
            channel.newCall(SWAP, CallOptions.DEFAULT), inboxes.get(0));
    outboxes = List.of(requests, Futures.getUnchecked(replies.orTimeout(1, TimeUnit.MINUTES)));
  }

  @Override
  public void exchange(int end) throws InterruptedException {
    ByteBuffer bytes =
        ByteBuffer.allocate(vectors[end].length * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asDoubleBuffer().put(vectors[end]);
    outboxes.get(end).onNext(BytesValue.of(UnsafeByteOperations.unsafeWrap(bytes.array())));
    BytesValue reply = inboxes.get(end).messages.poll(1, TimeUnit.MINUTES);
    if (reply == null) {
      throw new IllegalStateException("the other end has stopped");
    }
    reply
        .getValue()
        .asReadOnlyByteBuffer()
        .order(ByteOrder.LITTLE_ENDIAN)
        .asDoubleBuffer()
        .get(vectors[end]);
  }

  @Override
  public void close() {
    channel.shutdownNow();
    server.shutdownNow();
    calling.close();
    serving.close();
  }

  private static final class Inbox implements StreamObserver<BytesValue> {
    final BlockingQueue<BytesValue> messages = new ArrayBlockingQueue<>(2);

    @Override
    public void onNext(BytesValue message) {
      messages.add(message);
    }

    @Override
    public void onError(Throwable closed) {}

    @Override
    public void onCompleted() {}
  }
}
