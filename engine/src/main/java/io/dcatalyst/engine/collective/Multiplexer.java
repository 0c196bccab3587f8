package io.dcatalyst.engine.collective;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import io.dcatalyst.engine.host.ForwardingHost;
import io.dcatalyst.engine.host.Host;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.Message;
import io.dcatalyst.engine.host.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs several programs on one agent so that they share every round. Each has a thread, only to
 * keep its place: they take turns in a fixed order, so nothing runs at the same time, nothing needs
 * a lock, and each computes the bits that it would alone.
 */
public final class Multiplexer {
  /** After so many rounds, programs wait for each other at a safe point, to allow a checkpoint. */
  private static final int ROUNDS_BETWEEN_SAFE_POINTS = 64;

  private final Collectives collectives;
  private final Memory memory;
  private final Host host;
  private final DoubleConsumer progress;
  private final Semaphore turnOver = new Semaphore(0);
  private final List<Lane> lanes = new ArrayList<>();
  private boolean abandoned;

  private enum State {
    IN_ROUND,
    AT_SAFE_POINT,
    ENDED
  }

  /** {@code progress} hears the largest gap among the programs, time and again. */
  public Multiplexer(Host host, Collectives collectives, Memory memory, DoubleConsumer progress) {
    this.collectives = collectives;
    this.memory = memory;
    this.host = host;
    this.progress = progress;
  }

  /** All agents pass the same programs. If one throws, all stop, and it is rethrown here. */
  public void run(List<Consumer<Host>> programs) {
    try {
      for (Consumer<Host> program : programs) {
        Lane lane = new Lane(program, memory.scope(Integer.toString(lanes.size())));
        lane.thread.start();
        lanes.add(lane);
      }
      lanes.forEach(Lane::advance);
      drive();
    } finally {
      abandoned = true;
      for (Lane lane : lanes) {
        lane.turn.release();
        Uninterruptibles.joinUninterruptibly(lane.thread);
      }
    }
    memory.clear();
  }

  private void drive() {
    // A restored job begins at a safe point, where this is 0 too.
    int roundsSinceSafePoint = 0;
    while (in(State.ENDED).size() < lanes.size()) {
      if (in(State.IN_ROUND).isEmpty()) {
        announce();
        host.safePoint();
        roundsSinceSafePoint = 0;
        in(State.AT_SAFE_POINT).forEach(Lane::advance);
        continue;
      }
      while (roundsSinceSafePoint < ROUNDS_BETWEEN_SAFE_POINTS
          && !in(State.AT_SAFE_POINT).isEmpty()) {
        in(State.AT_SAFE_POINT).forEach(Lane::advance);
      }
      List<Lane> sending = in(State.IN_ROUND);
      collectives.run(
          sending.stream().flatMap(lane -> lane.parts.stream()).toArray(Exchange[]::new));
      roundsSinceSafePoint++;
      sending.forEach(Lane::advance);
      announce();
    }
  }

  private void announce() {
    progress.accept(
        lanes.stream()
            .filter(lane -> lane.state != State.ENDED && Double.isFinite(lane.gap))
            .mapToDouble(lane -> lane.gap)
            .max()
            .orElse(Double.NaN));
  }

  private List<Lane> in(State state) {
    return lanes.stream().filter(lane -> lane.state == state).toList();
  }

  /** One vector of a program's message, as an exchange of one round. */
  static final class Part extends Exchange {
    private final int index;
    private final Message[] outgoing;
    private final Message[] incoming;

    Part(int index, Message[] outgoing, Message[] incoming) {
      this.index = index;
      this.outgoing = outgoing;
      this.incoming = incoming;
    }

    @Override
    int rounds() {
      return 1;
    }

    @Override
    double[] send(int round, int link) {
      return outgoing[link].parts()[index];
    }

    @Override
    void receive(int round, double[][] fromLinks) {
      for (int link = 0; link < fromLinks.length; link++) {
        incoming[link].parts()[index] = fromLinks[link];
      }
    }
  }

  private final class Lane extends ForwardingHost {
    private final Semaphore turn = new Semaphore(0);
    private final List<Part> parts = new ArrayList<>();
    private final Thread thread;
    private final Memory own;
    private State state = State.AT_SAFE_POINT;
    private double gap = Double.NaN;
    private @Nullable Throwable failure;

    Lane(Consumer<Host> program, Memory own) {
      super(host);
      this.own = own;
      thread = new Thread(() -> live(program), Thread.currentThread().getName() + "-lane");
      thread.setDaemon(true);
    }

    private void live(Consumer<Host> program) {
      try {
        awaitTurn();
        program.accept(this);
      } catch (RuntimeException | Error e) {
        failure = e;
      } finally {
        state = State.ENDED;
        turnOver.release();
      }
    }

    /** Lets the program run until it needs the others again. */
    void advance() {
      turn.release();
      turnOver.acquireUninterruptibly();
      if (failure != null) {
        Throwables.throwIfUnchecked(failure);
      }
    }

    private void pause(State reason) {
      state = reason;
      turnOver.release();
      awaitTurn();
    }

    private void awaitTurn() {
      turn.acquireUninterruptibly();
      if (abandoned) {
        throw new CancellationException();
      }
    }

    /** Every agent's message has as many vectors, since all go through {@link Collectives#run}. */
    @Override
    public Message[] exchange(Message[] outgoing) {
      int count = outgoing.length == 0 ? 0 : outgoing[0].parts().length;
      Message[] incoming = new Message[outgoing.length];
      for (int link = 0; link < incoming.length; link++) {
        incoming[link] = new Message(new double[count][]);
      }
      for (int index = 0; index < count; index++) {
        parts.add(new Part(index, outgoing, incoming));
      }
      pause(State.IN_ROUND);
      parts.clear();
      return incoming;
    }

    @Override
    public void safePoint() {
      pause(State.AT_SAFE_POINT);
    }

    @Override
    public void report(Progress latest) {
      gap = latest.gap();
    }

    @Override
    public Memory memory() {
      return own;
    }

    @Override
    public int threads() {
      return 1;
    }
  }
}
