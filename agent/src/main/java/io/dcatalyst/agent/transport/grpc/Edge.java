package io.dcatalyst.agent.transport.grpc;

import io.dcatalyst.agent.transport.Frame;
import io.dcatalyst.agent.transport.Links;
import io.dcatalyst.proto.GossipGrpc;
import io.dcatalyst.proto.Hello;
import io.dcatalyst.proto.Packet;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.stub.ClientCalls;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a stream open to one neighbour. The lower id dials first, as does an agent that has no
 * port. The higher dials too when that does not work, so an agent that comes back at a new address
 * reaches all its neighbours itself. Each try has a channel of its own, and so neither a long
 * back-off nor a stale DNS answer.
 *
 * <p>No stream is called under this lock.
 */
final class Edge implements LinkStream.Owner {
  static final Duration PATROL_PERIOD = Duration.ofMillis(50);

  // In patrols, not in time, so that a frozen agent does not wake up to drop its links.
  private static final long PATROLS_PER_SECOND = 20;
  private static final long DIAL_PATROLS = 20 * PATROLS_PER_SECOND;
  private static final long SILENT_PATROLS = 10 * PATROLS_PER_SECOND;

  private record Dial(LinkStream stream, ManagedChannel channel) {}

  private final Hello hello;
  private final Access access;
  private final Dialler dialler;
  private final Links.Receiver receiver;
  private final long silentLimit;
  private final boolean dialsFirst;

  private @Nullable String address;
  private volatile @Nullable LinkStream current;
  private boolean currentFromLower;
  private @Nullable Dial dial;
  private long dialPatrols;
  private long bytesSeen;
  private long silentPatrols;
  private long pause;
  private long patrolsUntilDial;
  private boolean closed;

  /** The neighbour has left the job for good, so there is no use in dialling. */
  private volatile boolean ended;

  Edge(
      Hello hello,
      Access access,
      Dialler dialler,
      boolean listens,
      Links.Receiver receiver,
      Duration peerTimeout) {
    dialsFirst = dialsFirst(listens, hello.getFrom(), hello.getTo());
    this.hello = hello;
    this.access = access;
    this.dialler = dialler;
    this.receiver = receiver;
    silentLimit = Math.min(SILENT_PATROLS, peerTimeout.dividedBy(PATROL_PERIOD) / 2 + 1);
    resetPause();
  }

  static boolean dialsFirst(boolean listens, int self, int neighbour) {
    return !listens || self < neighbour;
  }

  void locate(String newAddress) {
    synchronized (this) {
      if (address != null && !address.equals(newAddress)) {
        resetPause();
      }
      address = newAddress;
    }
  }

  void send(Frame frame) {
    LinkStream stream = current;
    if (stream == null) {
      return;
    }
    if (frame instanceof Frame.Round round) {
      long numbers = round.message().payloadBytes() / Double.BYTES;
      if (numbers > stream.peerMaxNumbers()) {
        receiver.undeliverable(
            hello.getTo(),
            "a message has "
                + numbers
                + " numbers, and that agent's heap has room for "
                + stream.peerMaxNumbers()
                + "; give it more memory");
        return;
      }
    }
    stream.send(frame);
  }

  /**
   * Reports the bytes that have come, drops a stream that brings none, and dials when it is time.
   */
  void patrol() {
    LinkStream stalled = null;
    String target = null;
    long news = 0;
    synchronized (this) {
      if (current != null) {
        news = current.bytesReceived() - bytesSeen;
        bytesSeen += news;
        silentPatrols = news > 0 ? 0 : silentPatrols + 1;
        stalled = silentPatrols > silentLimit ? current : null;
      } else if (dial != null) {
        stalled = ++dialPatrols > DIAL_PATROLS ? dial.stream() : null;
      } else if (!closed && !ended && patrolsUntilDial-- <= 0) {
        target = address;
      }
    }
    if (news > 0) {
      receiver.heard(hello.getTo(), news);
    } else if (stalled != null) {
      stalled.abort(Status.UNAVAILABLE.withDescription("it does not answer"));
    } else if (target != null) {
      dial(target);
    }
  }

  private void dial(String target) {
    Connection connection;
    try {
      connection = dialler.connect(target);
    } catch (IllegalArgumentException | IllegalStateException e) {
      receiver.undeliverable(hello.getTo(), "'" + target + "' is not HOST:PORT");
      return;
    }
    ManagedChannel channel = connection.channel();
    ClientCall<Packet, Packet> call =
        channel.newCall(GossipGrpc.getLinkMethod(), CallOptions.DEFAULT);
    LinkStream stream =
        new LinkStream(
            (dialled, answer) -> {
              if (!access.isAgent(call.getAttributes(), hello.getTo())) {
                throw Status.PERMISSION_DENIED
                    .withDescription(target + " is not agent " + hello.getTo())
                    .asRuntimeException();
              }
              ended = answer.getEnded();
              adopt(dialled, isLower());
            },
            hello.getMaxNumbers(),
            connection.received());
    stream.belongTo(this);
    boolean wanted;
    synchronized (this) {
      wanted = !closed && dial == null;
      if (wanted) {
        dial = new Dial(stream, channel);
        dialPatrols = 0;
      }
    }
    if (!wanted) {
      channel.shutdownNow();
      return;
    }
    // The stream's lock keeps an abort from reaching a call that has not started.
    synchronized (stream) {
      ClientCalls.asyncBidiStreamingCall(call, stream);
      stream.sayHello(hello);
    }
  }

  /** Takes a stream that the neighbour has dialled. */
  void answer(LinkStream stream) {
    requireWanted(!isLower());
    stream.belongTo(this);
    stream.sayHello(hello);
    adopt(stream, !isLower());
  }

  /** When both have dialled, both keep the stream from the lower id. */
  private synchronized void requireWanted(boolean fromLower) {
    if (closed || (current != null && currentFromLower && !fromLower)) {
      throw Status.ABORTED
          .withDescription(closed ? "it has left the job" : "it has another connection")
          .asRuntimeException();
    }
  }

  private void adopt(LinkStream stream, boolean fromLower) {
    LinkStream replaced;
    synchronized (this) {
      requireWanted(fromLower);
      replaced = current;
      current = stream;
      currentFromLower = fromLower;
      bytesSeen = stream.bytesReceived();
      silentPatrols = 0;
      resetPause();
    }
    if (replaced != null) {
      replaced.abort(Status.ABORTED.withDescription("it has a newer connection"));
    }
    receiver.connected(hello.getTo());
    if (stream.isClosed()) {
      closed(stream, "the connection was closed");
    }
  }

  @Override
  public void received(Frame frame) {
    receiver.received(hello.getTo(), frame);
  }

  @Override
  public void closed(LinkStream stream, String reason) {
    ManagedChannel unused = null;
    boolean down;
    synchronized (this) {
      if (dial != null && dial.stream() == stream) {
        unused = dial.channel();
        dial = null;
        patrolsUntilDial = pause;
        pause = Math.min(2 * pause + 1, PATROLS_PER_SECOND);
      }
      if (current == stream) {
        current = null;
      }
      down = current == null && !closed;
      notifyAll();
    }
    if (unused != null) {
      unused.shutdownNow();
    }
    if (down) {
      receiver.disconnected(hello.getTo(), reason);
    }
  }

  /** Stops dialling, and lets the stream end once it has sent what it holds. */
  void beginClose() {
    synchronized (this) {
      closed = true;
    }
    LinkStream stream = current;
    if (stream != null) {
      stream.finish();
    }
  }

  /** Waits for the neighbour to end a stream dialled from here, since dropping it loses frames. */
  void endClose(long deadlineNanos) {
    Dial left;
    LinkStream stream;
    synchronized (this) {
      try {
        while (dial != null && dial.stream() == current && System.nanoTime() < deadlineNanos) {
          TimeUnit.NANOSECONDS.timedWait(this, deadlineNanos - System.nanoTime());
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
      left = dial;
      stream = current;
    }
    Status gone = Status.ABORTED.withDescription("it has left the job");
    if (left != null) {
      left.stream().abort(gone);
    }
    if (stream != null) {
      stream.abort(gone);
    }
  }

  private boolean isLower() {
    return hello.getFrom() < hello.getTo();
  }

  private void resetPause() {
    pause = dialsFirst ? 0 : PATROLS_PER_SECOND;
    patrolsUntilDial = pause;
  }
}
