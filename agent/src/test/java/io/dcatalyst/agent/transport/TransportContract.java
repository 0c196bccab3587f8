package io.dcatalyst.agent.transport;

import static io.dcatalyst.agent.testing.Eventually.await;
import static io.dcatalyst.agent.testing.Eventually.pause;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.base.Ticker;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.engine.host.Message;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What a mailbox promises, on every kind of link. */
@Timeout(180)
public abstract class TransportContract {
  protected static final Duration PATIENT = Duration.ofMinutes(2);

  /** Short enough to wait out, and long enough for a loaded machine to send a pulse. */
  protected static final Duration IMPATIENT = Duration.ofSeconds(3);

  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  protected final List<Member> members = new ArrayList<>();
  protected Topology graph;

  /** Prepares a network for the graph. */
  protected abstract void build(Topology topology);

  protected abstract Links links(int agent, Duration peerTimeout);

  /** Loses what is under way on the edge, and all that is sent until it is healed. */
  protected abstract void cut(int a, int b);

  protected abstract void heal(int a, int b);

  protected final class Member {
    public final int id;
    public final int[] neighbours;
    public final Links links;
    public final Mailbox mailbox;
    public final Queue<String> log = new ConcurrentLinkedQueue<>();
    private final Duration peerTimeout;
    private Future<?> pulses = CompletableFuture.completedFuture(null);

    public Member(int id, Duration peerTimeout) {
      this.id = id;
      this.peerTimeout = peerTimeout;
      neighbours = graph.neighbours(id);
      links = links(id, peerTimeout);
      mailbox =
          new Mailbox(
              new Membership(graph, "metropolis", id, graph.size()),
              links,
              new Timeouts(peerTimeout, null),
              Ticker.systemTicker(),
              log::add);
    }

    public void open(long epoch) {
      mailbox.open(epoch, false);
      long millis = new Timeouts(peerTimeout, null).pulsePeriod().toMillis();
      pulses = timer.scheduleWithFixedDelay(mailbox::tick, millis, millis, TimeUnit.MILLISECONDS);
    }

    public Frame.Round[] broadcast(long epoch, Message message) {
      Message[] outgoing = new Message[neighbours.length];
      Arrays.fill(outgoing, message);
      return mailbox.exchange(epoch, Frame.Header.NONE, outgoing);
    }

    /** Sends each neighbour a message that names both ends and the round, and checks theirs. */
    public void play(long epoch, int from, int to) {
      for (int round = from; round < to; round++) {
        Message[] outgoing = new Message[neighbours.length];
        for (int k = 0; k < neighbours.length; k++) {
          outgoing[k] = new Message(new double[] {id, neighbours[k], round});
        }
        Frame.Round[] incoming = mailbox.exchange(epoch, Frame.Header.NONE, outgoing);
        for (int k = 0; k < neighbours.length; k++) {
          assertThat(incoming[k].message().parts()[0]).containsExactly(neighbours[k], id, round);
        }
      }
    }

    public void die() {
      pulses.cancel(false);
      mailbox.stop();
      links.close();
    }
  }

  protected final void create(String shape, int agents, Duration peerTimeout) {
    graph = Topologies.create(shape, agents, "metropolis", 0);
    build(graph);
    for (int id = 0; id < agents; id++) {
      members.add(new Member(id, peerTimeout));
    }
  }

  protected final void connect(String shape, int agents, Duration peerTimeout) {
    create(shape, agents, peerTimeout);
    members.forEach(member -> member.open(0));
    await(
        "all links are up",
        () ->
            members.stream()
                .flatMap(member -> member.mailbox.neighbours().stream())
                .allMatch(Mailbox.Neighbour::connected));
  }

  protected final CompletableFuture<Void> async(Runnable task) {
    return CompletableFuture.runAsync(task, threads);
  }

  protected final CompletableFuture<Void> onAll(Consumer<Member> program) {
    return CompletableFuture.allOf(
        members.stream()
            .map(m -> async(() -> program.accept(m)))
            .toArray(CompletableFuture[]::new));
  }

  @AfterEach
  protected void stopMembers() {
    members.forEach(Member::die);
    timer.shutdownNow();
    threads.shutdownNow();
  }

  @Test
  void everyMessageArrivesOnceAndInItsRound() throws Exception {
    connect("grid", 6, PATIENT);
    onAll(member -> member.play(0, 0, 200)).get();
    assertThat(members.get(0).mailbox.neighbours()).allMatch(Mailbox.Neighbour::heard);
  }

  @Test
  void aLoneAgentNeedsNoLinks() throws Exception {
    connect("ring", 1, PATIENT);
    assertThat(members.get(0).broadcast(0, Message.EMPTY)).isEmpty();
  }

  @Test
  void messagesKeepTheirShapeAndEveryBit() throws Exception {
    connect("path", 2, PATIENT);
    double oddNan = Double.longBitsToDouble(0x7ff8_0000_dead_beefL);
    List<Message> messages =
        List.of(
            Message.EMPTY,
            new Message(new double[0], new double[0]),
            new Message(new double[] {-0.0, oddNan, Double.MIN_VALUE}, new double[0], noise(1)),
            new Message(noise(32_767), noise(1), new double[0], noise(32_769), new double[0]),
            new Message(noise(32_768)));
    Frame.Header header = new Frame.Header(7, 8, 9);
    onAll(
            member -> {
              for (Message sent : messages) {
                Frame.Round got = member.mailbox.exchange(0, header, new Message[] {sent})[0];
                assertThat(got.header()).isEqualTo(header);
                assertThat(Arrays.deepEquals(bits(got.message()), bits(sent))).isTrue();
              }
            })
        .get();
  }

  @Test
  void fourMillionNumbersPass() throws Exception {
    connect("path", 2, PATIENT);
    double[] large = noise(4_000_000);
    onAll(
            member -> {
              for (int round = 0; round < 2; round++) {
                double[] got = member.broadcast(0, new Message(large))[0].message().parts()[0];
                assertThat(Arrays.equals(got, large)).isTrue();
              }
            })
        .get();
  }

  @Test
  void aMessageSentBeforeItsReceiverListensIsHeld() throws Exception {
    create("path", 2, PATIENT);
    members.get(0).open(0);
    Future<?> early = async(() -> members.get(0).play(0, 0, 3));
    await("agent 0 has sent", members.get(0).mailbox::isWaiting);
    members.get(1).open(0);
    await("the message has come", () -> members.get(1).mailbox.neighbours().get(0).heard());
    members.get(1).play(0, 0, 3);
    early.get();
  }

  @Test
  void aBrokenLinkComesBackAndLosesNothing() throws Exception {
    connect("ring", 3, PATIENT);
    onAll(
            member -> {
              for (int round = 0; round < 40; round++) {
                if (member.id == 1 && round % 10 == 5) {
                  int other = round < 20 ? 0 : 2;
                  cut(1, other);
                  var unused =
                      async(
                          () -> {
                            pause(100);
                            heal(1, other);
                          });
                }
                member.play(0, round, round + 1);
              }
            })
        .get();
    assertThat(members.get(0).log)
        .anyMatch(line -> line.startsWith("the link to agent 1 is down: "));
    assertThat(members.get(0).log).contains("the link to agent 1 is up");
  }

  @Test
  void aSlowNeighbourHoldsTheOthersBackAndIsSeenToBeWaitedFor() throws Exception {
    connect("path", 3, PATIENT);
    AtomicLong farRounds = new AtomicLong();
    Future<?> near = async(() -> members.get(1).play(0, 0, 50));
    Future<?> far =
        async(
            () -> {
              for (int round = 0; round < 50; round++) {
                members.get(2).play(0, round, round + 1);
                farRounds.incrementAndGet();
              }
            });
    await("the far agent is a round ahead", () -> farRounds.get() == 1);
    pause(300);
    assertThat(farRounds).hasValue(1);
    List<Mailbox.Neighbour> seen = members.get(1).mailbox.neighbours();
    assertThat(seen).extracting(Mailbox.Neighbour::awaited).containsExactly(true, false);
    assertThat(seen.get(0).waited()).isGreaterThan(seen.get(1).waited().plusMillis(250));
    members.get(0).play(0, 0, 50);
    near.get();
    far.get();
  }

  @Test
  void aLongLocalStepIsNotTakenForDeathEvenIfTheLinkBreaksMeanwhile() throws Exception {
    connect("path", 2, IMPATIENT);
    Future<?> waiting = async(() -> members.get(0).play(0, 0, 2));
    cut(0, 1);
    heal(0, 1);
    pause(IMPATIENT.toMillis() * 3 / 2);
    members.get(1).play(0, 0, 2);
    waiting.get();
  }

  @Test
  void everyAgentLearnsWhoIsReallyGone() throws Exception {
    connect("path", 5, IMPATIENT);
    onAll(member -> member.play(0, 0, 4)).get();
    members.remove(4).die();
    onAll(
            member ->
                assertThatThrownBy(() -> member.play(0, 4, 100)).isInstanceOf(AttemptOver.class))
        .get();
    for (Member member : members) {
      Failure failure = member.mailbox.failure();
      assertThat(failure.kind()).isEqualTo(Failure.Kind.AGENT_LOST);
      assertThat(failure.agent()).isEqualTo(4);
      assertThat(failure.message())
          .startsWith("agent 4 is gone: agent 3 has not heard from it for 3s, in round 4");
    }
  }

  @Test
  void aRestartedAgentEndsTheAttemptEverywhereAndTheNextBeginsCleanly() throws Exception {
    connect("path", 4, PATIENT);
    onAll(member -> member.play(0, 0, 3)).get();
    members.remove(3).die();
    Future<?> ended =
        onAll(
            member ->
                assertThatThrownBy(() -> member.play(0, 3, 100)).isInstanceOf(AttemptOver.class));
    members.add(new Member(3, PATIENT));
    members.get(3).open(1);
    ended.get();
    onAll(member -> member.play(member.mailbox.awaitEpoch().orElseThrow(), 0, 5)).get();
    assertThat(members).allMatch(member -> member.mailbox.epoch() == 1);
  }

  @Test
  void agentsThatDisagreeOnTheLastRoundFailInsteadOfHanging() throws Exception {
    connect("path", 2, PATIENT);
    onAll(member -> member.play(0, 0, 2)).get();
    members.get(0).mailbox.finish(0);
    assertThatThrownBy(() -> members.get(1).play(0, 2, 3)).isInstanceOf(AttemptOver.class);
    assertThat(members.get(1).mailbox.failure().message()).contains("different programs");
  }

  protected static double[] noise(int length) {
    return new Random(length).doubles(length).toArray();
  }

  private static long[][] bits(Message message) {
    return Arrays.stream(message.parts())
        .map(part -> Arrays.stream(part).mapToLong(Double::doubleToRawLongBits).toArray())
        .toArray(long[][]::new);
  }
}
