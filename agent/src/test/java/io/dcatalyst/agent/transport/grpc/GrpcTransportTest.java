package io.dcatalyst.agent.transport.grpc;

import static io.dcatalyst.agent.testing.Eventually.await;
import static io.dcatalyst.agent.testing.Eventually.pause;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import io.dcatalyst.agent.testing.TcpRelay;
import io.dcatalyst.agent.transport.AttemptOver;
import io.dcatalyst.agent.transport.Failure;
import io.dcatalyst.agent.transport.Links;
import io.dcatalyst.agent.transport.TransportContract;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.engine.host.Message;
import io.dcatalyst.proto.Address;
import io.dcatalyst.proto.GossipGrpc;
import io.dcatalyst.proto.Hello;
import io.dcatalyst.proto.Packet;
import io.dcatalyst.proto.Round;
import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.ServerInterceptors;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Over Netty on loopback, with a relay on each direction of each edge. */
class GrpcTransportTest extends TransportContract {
  private static final long MAX_NUMBERS = 5_000_000;

  private final Endpoints endpoints = new Endpoints(new SharedSecret("secret"), 1);
  private final List<GrpcNetwork> networks = new ArrayList<>();
  private final List<Server> servers = new ArrayList<>();
  private final Map<List<Integer>, TcpRelay> relays = new HashMap<>();

  /** Whether agent 0 connects to agent 1 before any link is opened. */
  private boolean early;

  @Override
  protected void build(Topology topology) {
    for (int id = 0; id < topology.size(); id++) {
      networks.add(new GrpcNetwork(endpoints, MAX_NUMBERS));
      servers.add(serve(networks.get(id)));
      for (int caller : topology.neighbours(id)) {
        relays.put(List.of(caller, id), new TcpRelay(servers.get(id).getPort()));
      }
    }
    if (early) {
      TcpRelay relay = relays.get(List.of(0, 1));
      Address address = Address.newBuilder().setAgent(1).setAddress(relay.address()).build();
      networks.get(0).prepare(0, topology.neighbours(0), List.of(address));
      await("a connection", () -> relay.connections() == 1);
    }
  }

  private Server serve(GrpcNetwork network) {
    try {
      return endpoints
          .server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
          .addService(
              ServerInterceptors.intercept(
                  network.service(), new AccessInterceptor(endpoints.access())))
          .build()
          .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  protected Links links(int agent, Duration peerTimeout) {
    Links links = networks.get(agent).create("job", agent, graph.neighbours(agent), peerTimeout);
    for (int other : graph.neighbours(agent)) {
      links.locate(Map.of(other, relays.get(List.of(agent, other)).address()));
    }
    return links;
  }

  @Override
  protected void cut(int a, int b) {
    bothWays(a, b).forEach(TcpRelay::cut);
  }

  @Override
  protected void heal(int a, int b) {
    bothWays(a, b).forEach(TcpRelay::heal);
  }

  private List<TcpRelay> bothWays(int a, int b) {
    return List.of(relays.get(List.of(a, b)), relays.get(List.of(b, a)));
  }

  @AfterEach
  @Override
  protected void stopMembers() {
    super.stopMembers();
    servers.forEach(Server::shutdownNow);
    relays.values().forEach(TcpRelay::close);
    endpoints.close();
  }

  @Test
  void aQuietLinkKeepsItsOneConnection() throws Exception {
    connect("path", 2, Duration.ofSeconds(8));
    pause(1500);
    int before = connections();
    pause(5000);
    onAll(member -> member.play(0, 0, 2)).get();
    assertThat(connections()).isEqualTo(before);
  }

  @Test
  void aLinkTakesTheConnectionThatWasOpenedWhileItsJobLoaded() throws Exception {
    early = true;
    connect("path", 2, Duration.ofSeconds(8));
    onAll(member -> member.play(0, 0, 2)).get();
    assertThat(relays.get(List.of(0, 1)).connections()).isEqualTo(1);
  }

  private int connections() {
    return relays.values().stream().mapToInt(TcpRelay::connections).sum();
  }

  @Test
  void aConnectionThatSwallowsEverythingIsReplacedBeforeThePeerTimeout() throws Exception {
    connect("path", 2, Duration.ofSeconds(6));
    onAll(member -> member.play(0, 0, 2)).get();
    bothWays(0, 1).forEach(TcpRelay::mute);
    onAll(member -> member.play(0, 2, 5)).get();
    assertThat(members.get(0).log).contains("the link to agent 1 is up");
  }

  @Test
  void anAgentAtANewAddressReachesBothItsNeighboursItself() throws Exception {
    connect("path", 3, PATIENT);
    members.get(1).die();
    servers.get(1).shutdownNow();
    networks.set(1, new GrpcNetwork(endpoints, MAX_NUMBERS));
    servers.add(serve(networks.get(1)));
    members.set(1, new Member(1, PATIENT));
    members.get(1).open(1);
    onAll(member -> member.play(awaitEpoch(member, 1), 0, 3)).get();
  }

  private static long awaitEpoch(Member member, long epoch) {
    await("epoch " + epoch, () -> member.mailbox.epoch() == epoch);
    return epoch;
  }

  @Test
  void aLinkCutInTheMiddleOfALongMessageSendsItAgain() throws Exception {
    connect("path", 2, PATIENT);
    double[] large = noise(4_000_000);
    Future<?> done =
        onAll(
            member ->
                assertThat(
                        Arrays.equals(
                            member.broadcast(0, new Message(large))[0].message().parts()[0], large))
                    .isTrue());
    await("a message is under way", () -> done.isDone() || members.get(0).mailbox.isWaiting());
    cut(0, 1);
    heal(0, 1);
    done.get();
  }

  /** The message is less than one piece, and takes longer than the peer timeout. */
  @Test
  void aSlowLinkIsKeptWhileItBringsBytes() throws Exception {
    connect("path", 2, IMPATIENT);
    onAll(member -> member.play(0, 0, 2)).get();
    bothWays(0, 1).forEach(relay -> relay.throttle(3000));
    double[] sent = noise(1500);
    onAll(
            member ->
                assertThat(member.broadcast(0, new Message(sent))[0].message().parts()[0])
                    .isEqualTo(sent))
        .get();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void resendingThatGetsNowhereFailsTheJob(boolean withResets) throws Exception {
    connect("path", 2, IMPATIENT);
    for (TcpRelay relay : bothWays(0, 1)) {
      if (withResets) {
        relay.throttle(100_000).cutAfter(30_000);
      } else {
        relay.muteAfter(30_000);
      }
    }
    onAll(
            member ->
                assertThatThrownBy(() -> member.broadcast(0, new Message(noise(40_000))))
                    .isInstanceOf(AttemptOver.class))
        .get();
    assertThat(members)
        .extracting(member -> member.mailbox.failure())
        .allMatch(failure -> failure.kind() == Failure.Kind.AGENT_LOST)
        .anyMatch(failure -> failure.message().contains("has got nowhere for 3s"));
  }

  @Test
  void aLinkThatCarriesOneMessageBetweenBreaksIsEnough() throws Exception {
    connect("path", 2, PATIENT);
    bothWays(0, 1).forEach(relay -> relay.throttle(400_000).cutAfter(60_000));
    onAll(
            member -> {
              for (int round = 0; round < 4; round++) {
                member.broadcast(0, new Message(noise(5000)));
              }
            })
        .get();
  }

  @Test
  void aMessageTooLargeForANeighbourFailsTheJobWithBothSizes() {
    connect("path", 2, PATIENT);
    Message tooLarge = new Message(new double[(int) MAX_NUMBERS + 1]);
    assertThatThrownBy(() -> members.get(0).broadcast(0, tooLarge)).isInstanceOf(AttemptOver.class);
    await("agent 1 knows", () -> members.get(1).mailbox.failure() != null);
    assertThat(members.get(1).mailbox.failure().message())
        .contains("5000001 numbers", "room for 5000000");
  }

  @Test
  void callsThatDoNotBelongAreRefusedAndTheJobIsUnharmed() throws Exception {
    connect("path", 3, PATIENT);
    onAll(member -> member.play(0, 0, 2)).get();
    Packet neighbour = hello("job", 1, 2);
    Round.Builder two = Round.newBuilder().setRound(2).addLengths(2);

    assertThat(refusal(endpoints, hello("other", 1, 2))).contains("not running this job");
    assertThat(refusal(endpoints, hello("job", 0, 2))).contains("not a neighbour");
    assertThat(refusal(endpoints, hello("job", 1, 0))).contains("agent 2 is at that address");
    assertThat(refusal(endpoints, round(two.clone(), 16))).contains("must begin with a hello");
    assertThat(refusal(endpoints, neighbour, round(two.clone(), 8))).contains("length");
    assertThat(refusal(endpoints, neighbour, round(two.clone(), 24))).contains("length");
    assertThat(refusal(endpoints, neighbour, round(two.clone().addLengths(-1), 8)))
        .contains("negative");
    assertThat(refusal(endpoints, neighbour, round(two.clone().addLengths(Integer.MAX_VALUE), 8)))
        .contains("over the limit of 5000000");
    try (Endpoints stranger = new Endpoints(new SharedSecret("guess"), 1)) {
      assertThat(refusal(stranger, neighbour)).contains("not part of this cluster");
    }

    onAll(member -> member.play(0, 2, 5)).get();
  }

  private static Packet hello(String job, int from, int to) {
    Hello.Builder hello =
        Hello.newBuilder().setJobId(job).setFrom(from).setTo(to).setMaxNumbers(100);
    return Packet.newBuilder().setHello(hello).build();
  }

  private static Packet round(Round.Builder round, int bytes) {
    return Packet.newBuilder()
        .setRound(round.setNumbers(ByteString.copyFrom(new byte[bytes])))
        .build();
  }

  /** What agent 2 says to these packets. */
  private String refusal(Endpoints caller, Packet... packets) throws Exception {
    ManagedChannel channel = caller.channel("127.0.0.1:" + servers.get(2).getPort());
    CompletableFuture<Status> end = new CompletableFuture<>();
    StreamObserver<Packet> out =
        GossipGrpc.newStub(channel)
            .link(
                new StreamObserver<>() {
                  @Override
                  public void onNext(Packet packet) {}

                  @Override
                  public void onError(Throwable thrown) {
                    end.complete(Status.fromThrowable(thrown));
                  }

                  @Override
                  public void onCompleted() {
                    end.complete(Status.OK);
                  }
                });
    List.of(packets).forEach(out::onNext);
    try {
      Status status = end.get();
      // The real neighbour may dial in between two packets, and take the link back.
      return status.getCode() == Status.Code.ABORTED
          ? refusal(caller, packets)
          : status.getDescription();
    } finally {
      channel.shutdownNow();
    }
  }
}
