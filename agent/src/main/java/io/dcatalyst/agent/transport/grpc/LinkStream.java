package io.dcatalyst.agent.transport.grpc;

import io.dcatalyst.agent.transport.Frame;
import io.dcatalyst.proto.Hello;
import io.dcatalyst.proto.Packet;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.CallStreamObserver;
import io.grpc.stub.ClientCallStreamObserver;
import io.grpc.stub.ClientResponseObserver;
import io.grpc.stub.ServerCallStreamObserver;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** One call of {@code Gossip.Link}, at either end: frames in, and frames out as it has room. */
final class LinkStream implements ClientResponseObserver<Packet, Packet> {
  /** Who gets what the stream brings. */
  interface Owner {
    void received(Frame frame);

    void closed(LinkStream stream, String reason);
  }

  /** Judges the other end's hello, and throws a {@link StatusRuntimeException} to refuse it. */
  interface Greeter {
    void greet(LinkStream stream, Hello hello);
  }

  private final Greeter greeter;
  private final ByteCounter received;
  private final PacketReader reader;
  private final PacketWriter writer = new PacketWriter();
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile @Nullable Owner owner;
  private volatile long peerMaxNumbers = -1;
  private @Nullable CallStreamObserver<Packet> out;
  private boolean finishing;

  LinkStream(Greeter greeter, long maxNumbers, ByteCounter received) {
    this.greeter = greeter;
    this.received = received;
    this.reader = new PacketReader(maxNumbers);
  }

  @Override
  public void beforeStart(ClientCallStreamObserver<Packet> call) {
    attach(call);
  }

  synchronized void attach(CallStreamObserver<Packet> call) {
    out = call;
    call.setOnReadyHandler(this::drain);
    if (call instanceof ServerCallStreamObserver<Packet> served) {
      served.setOnCancelHandler(() -> end("the connection was closed"));
    }
  }

  void belongTo(Owner newOwner) {
    owner = newOwner;
  }

  long peerMaxNumbers() {
    return peerMaxNumbers;
  }

  long bytesReceived() {
    return received.get();
  }

  boolean isClosed() {
    return closed.get();
  }

  synchronized void sayHello(Hello hello) {
    if (out != null) {
      out.onNext(Packet.newBuilder().setHello(hello).build());
    }
  }

  synchronized void send(Frame frame) {
    if (out != null) {
      writer.add(frame);
      drain();
    }
  }

  /** Ends this direction once all has been sent. */
  synchronized void finish() {
    finishing = true;
    drain();
  }

  private synchronized void drain() {
    while (out != null && !writer.isEmpty() && out.isReady()) {
      out.onNext(writer.next());
    }
    if (out != null && finishing && writer.isEmpty()) {
      CallStreamObserver<Packet> call = out;
      out = null;
      call.onCompleted();
    }
  }

  void abort(Status status) {
    CallStreamObserver<Packet> call;
    synchronized (this) {
      call = out;
      out = null;
    }
    StatusRuntimeException error = status.asRuntimeException();
    end(Endpoints.reason(error));
    if (call != null) {
      call.onError(error);
    }
  }

  @Override
  public void onNext(Packet packet) {
    if (closed.get()) {
      return;
    }
    try {
      if (peerMaxNumbers < 0) {
        greet(packet);
        return;
      }
      Frame frame = reader.read(packet);
      Owner current = owner;
      if (current != null && frame != null) {
        current.received(frame);
      }
    } catch (StatusRuntimeException refusal) {
      abort(refusal.getStatus());
    } catch (IllegalArgumentException violation) {
      abort(Status.INVALID_ARGUMENT.withDescription(violation.getMessage()));
    }
  }

  private void greet(Packet packet) {
    if (!packet.hasHello()) {
      throw new IllegalArgumentException("a link must begin with a hello");
    }
    peerMaxNumbers = Math.max(0, packet.getHello().getMaxNumbers());
    greeter.greet(this, packet.getHello());
  }

  @Override
  public void onError(Throwable thrown) {
    synchronized (this) {
      out = null;
    }
    end(Endpoints.reason(thrown));
  }

  @Override
  public void onCompleted() {
    finish();
    end("it has left the job");
  }

  private void end(String reason) {
    Owner current = owner;
    if (closed.compareAndSet(false, true) && current != null) {
      current.closed(this, reason);
    }
  }
}
