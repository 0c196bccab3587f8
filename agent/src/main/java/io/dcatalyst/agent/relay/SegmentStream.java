package io.dcatalyst.agent.relay;

import com.google.protobuf.ByteString;
import io.dcatalyst.agent.transport.grpc.Endpoints;
import io.dcatalyst.proto.Segment;
import io.grpc.Status;
import io.grpc.stub.CallStreamObserver;
import io.grpc.stub.ClientCallStreamObserver;
import io.grpc.stub.ClientResponseObserver;
import io.grpc.stub.ServerCallStreamObserver;
import org.jspecify.annotations.Nullable;

/**
 * One call that carries a tunnel's bytes, at either end. It takes a segment only when the last has
 * been passed on, so a slow reader holds the writer back.
 */
final class SegmentStream implements ClientResponseObserver<Segment, Segment>, Pipe {
  /** Gets what the call brings. */
  interface Reader {
    /** The next segment comes once {@code next} has been run. */
    void received(Segment segment, Runnable next);

    void ended(String reason);
  }

  private @Nullable Reader reader;
  private @Nullable String end;
  private @Nullable CallStreamObserver<Segment> call;
  private @Nullable Runnable whenRoom;
  private boolean closed;

  /** A reader that writes all to a pipe, and closes it at the end. */
  static Reader into(Pipe pipe) {
    return new Reader() {
      @Override
      public void received(Segment segment, Runnable next) {
        pipe.write(segment.getData(), next);
      }

      @Override
      public void ended(String reason) {
        pipe.close(reason);
      }
    };
  }

  /** It hears of the end even if that has come already. */
  void readWith(Reader next) {
    String reason;
    synchronized (this) {
      reader = next;
      reason = end;
    }
    if (reason != null) {
      next.ended(reason);
    }
  }

  @Override
  public synchronized void beforeStart(ClientCallStreamObserver<Segment> made) {
    call = made;
    made.disableAutoRequestWithInitial(1);
    made.setOnReadyHandler(this::offerRoom);
  }

  synchronized SegmentStream serve(ServerCallStreamObserver<Segment> served) {
    call = served;
    served.disableAutoRequest();
    served.setOnReadyHandler(this::offerRoom);
    served.setOnCancelHandler(() -> onError(Status.CANCELLED.asException()));
    served.request(1);
    return this;
  }

  synchronized void send(Segment segment) {
    if (call != null && !closed) {
      call.onNext(segment);
    }
  }

  @Override
  public void write(ByteString bytes, Runnable next) {
    synchronized (this) {
      send(Segment.newBuilder().setData(bytes).build());
      whenRoom = next;
    }
    offerRoom();
  }

  private void offerRoom() {
    Runnable next = null;
    synchronized (this) {
      if (call != null && !closed && call.isReady()) {
        next = whenRoom;
        whenRoom = null;
      }
    }
    if (next != null) {
      next.run();
    }
  }

  /** What has been written still arrives. */
  @Override
  public synchronized void close(String reason) {
    if (call != null && !closed) {
      closed = true;
      // A call does not end while it has messages that nobody has asked for.
      call.request(Integer.MAX_VALUE);
      call.onCompleted();
    }
  }

  synchronized void refuse(Status status) {
    if (call != null && !closed) {
      closed = true;
      call.onError(status.asRuntimeException());
    }
  }

  @Override
  public void onNext(Segment segment) {
    Reader current;
    synchronized (this) {
      current = closed ? null : reader;
    }
    if (current != null) {
      current.received(segment, this::askForMore);
    }
  }

  private synchronized void askForMore() {
    if (call != null && !closed) {
      call.request(1);
    }
  }

  @Override
  public void onError(Throwable thrown) {
    synchronized (this) {
      closed = true;
    }
    end(Endpoints.reason(thrown));
  }

  @Override
  public void onCompleted() {
    String reason = "the other end has closed the tunnel";
    close(reason);
    end(reason);
  }

  private void end(String reason) {
    Reader current;
    synchronized (this) {
      current = end == null ? reader : null;
      end = reason;
    }
    if (current != null) {
      current.ended(reason);
    }
  }
}
