package io.dcatalyst.launcher.tls;

import static io.dcatalyst.agent.testing.Eventually.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import io.dcatalyst.agent.tls.Identity;
import io.dcatalyst.agent.tls.MutualTls;
import io.dcatalyst.agent.transport.grpc.Access;
import io.dcatalyst.agent.transport.grpc.Endpoints;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.launcher.testing.Cli;
import io.dcatalyst.launcher.testing.Sites;
import io.dcatalyst.launcher.testing.Tool;
import io.dcatalyst.proto.AgentStatus.State;
import io.dcatalyst.proto.ControlGrpc;
import io.dcatalyst.proto.GossipGrpc;
import io.dcatalyst.proto.Hello;
import io.dcatalyst.proto.JobRequest;
import io.dcatalyst.proto.Packet;
import io.dcatalyst.proto.Round;
import io.grpc.ChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.TlsChannelCredentials;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(240)
class MutualTlsTest {
  private static final String SECRET = "a phrase that only this test uses, and for nothing else";
  private final Instant tomorrow = Instant.now().plus(Duration.ofDays(1));
  private final Instant anHourAgo = Instant.now().minus(Duration.ofHours(1));

  @TempDir Path folder;
  private Sites sites;
  private Path data;

  @BeforeEach
  void startAgents() {
    AtomicFiles.writeString(folder.resolve("secret"), SECRET + "\n");
    sites = new Sites(folder, 3, "--authority-secret", folder.resolve("secret"));
    data = Cli.writeRows(folder.resolve("rows.svm"), 60, 1, 1, 10);
  }

  @AfterEach
  void stopAgents() {
    sites.close();
  }

  private Cli train(Sites cluster, String out) {
    return Cli.run("train", data, "--cluster", cluster.file(), "--out", folder.resolve(out));
  }

  @Test
  void strangersAreRefusedAndTheRunningJobIsUnharmed() throws Exception {
    train(sites, "undisturbed").exits(0);
    sites.hold(true);
    CompletableFuture<Cli> run = CompletableFuture.supplyAsync(() -> train(sites, "disturbed"));
    sites.awaitAll(State.RUNNING);
    await("the link is up", () -> sites.status(2).getNeighbours(0).getConnected());
    String job = sites.status(2).getJobId();
    Authority ours = Authority.derived(SECRET);
    Authority another = Authority.fresh();
    Access neighbour = client(ours, Identity.agent(1), tomorrow);
    Packet fromNeighbour = hello(job, 1);

    // What follows would pass if these two were refused as well.
    assertThat(cancel(client(ours, Identity.LAUNCHER, tomorrow), "other").getCode())
        .isEqualTo(Status.Code.NOT_FOUND);
    assertThat(gossip(neighbour, hello("other", 1)).getDescription())
        .contains("not running this job");

    for (Access stranger :
        List.of(
            Access.OPEN,
            client(null),
            client(another, Identity.LAUNCHER, tomorrow),
            client(another, Identity.agent(1), tomorrow),
            client(ours, Identity.LAUNCHER, anHourAgo),
            client(ours, Identity.agent(1), anHourAgo))) {
      assertThat(cancel(stranger, job).getCode())
          .isIn(Status.Code.UNAVAILABLE, Status.Code.UNKNOWN);
      assertThat(gossip(stranger, fromNeighbour).getCode())
          .isIn(Status.Code.UNAVAILABLE, Status.Code.UNKNOWN);
    }
    Access farAgent = client(ours, Identity.agent(0), tomorrow);
    assertThat(gossip(farAgent, hello(job, 0)).getDescription()).contains("not a neighbour");
    assertThat(gossip(farAgent, fromNeighbour).getDescription()).contains("is not agent 1");
    assertThat(gossip(client(ours, Identity.LAUNCHER, tomorrow), fromNeighbour).getDescription())
        .contains("is not agent 1");
    assertThat(cancel(neighbour, job).getDescription()).contains("only a launcher");
    Round tooShort =
        Round.newBuilder().addLengths(2).setNumbers(ByteString.copyFrom(new byte[8])).build();
    // The real neighbour may take its link back between the two packets.
    await(
        "a short message is refused",
        () ->
            gossip(neighbour, fromNeighbour, Packet.newBuilder().setRound(tooShort).build())
                .toString()
                .contains("length"));

    sites.hold(false);
    run.get().exits(0);
    assertThat(folder.resolve("disturbed/model.txt"))
        .hasSameBinaryContentAs(folder.resolve("undisturbed/model.txt"));
    assertThat(sites.log())
        .doesNotContain(
            "PRIVATE", Cli.read(sites.tls("agent-0").resolve("tls.key")).lines().toList().get(1));
  }

  @Test
  void aLauncherWithTheWrongCredentialsIsToldWhy() {
    Path tls = sites.tls("launcher");
    String text = Cli.read(sites.file());
    AtomicFiles.writeString(sites.file(), text.replace("127.0.0.1", "localhost"));
    assertThat(train(sites, "out").exits(4).err())
        .contains("its certificate is not accepted", "localhost");
    AtomicFiles.writeString(sites.file(), text.replaceAll("tls: .*", ""));
    assertThat(Cli.run("status --cluster", sites.file()).exits(4).out()).contains("--tls");
    AtomicFiles.writeString(sites.file(), text.replace("certs/launcher", "certs/agent-0"));
    assertThat(train(sites, "out").exits(2).err()).contains("'agent-0', not 'launcher'");
    AtomicFiles.writeString(sites.file(), text);

    Credentials foreign = Authority.fresh().issue(Identity.LAUNCHER, List.of(), tomorrow);
    AtomicFiles.writeString(tls.resolve("tls.crt"), foreign.certificate());
    assertThat(train(sites, "out").exits(2).err())
        .contains("tls.key is not the key of the certificate");
    AtomicFiles.writeString(tls.resolve("tls.key"), foreign.key());
    assertThat(train(sites, "out").exits(4).err())
        .contains("does not accept the launcher's certificate");
    AtomicFiles.writeString(tls.resolve("ca.crt"), foreign.authority());
    assertThat(train(sites, "out").exits(4).err()).contains("from one authority");
    AtomicFiles.writeString(
        tls.resolve("tls.crt"),
        Authority.fresh().issue(Identity.LAUNCHER, List.of(), anHourAgo).certificate());
    assertThat(train(sites, "out").exits(2).err()).contains("tls.crt expired at");
  }

  @Test
  @Tag("slow")
  void usersMayBringAnAuthorityOrCertificatesMadeWithOpenssl() throws IOException {
    Tool.require("openssl");
    Path ca = Files.createDirectories(folder.resolve("own/ca"));
    Tool openssl = Tool.in(ca);
    openssl.output(
        "openssl req -x509 -newkey rsa:2048 -nodes -subj /O=Example/CN=Root -keyout ca.key -out ca.crt");
    try (Sites own = new Sites(folder.resolve("own"), 2, "--authority", ca)) {
      openssl.output(
          "openssl verify -purpose sslserver -CAfile ca.crt",
          own.tls("agent-1").resolve("tls.crt"));
      Path key = own.tls("launcher").resolve("tls.key");
      openssl.output("openssl ecparam -name prime256v1 -genkey -out", key);
      openssl.output("openssl req -new -subj /O=Example/CN=launcher -out request -key", key);
      openssl.output(
          "openssl x509 -req -in request -CA ca.crt -CAkey ca.key -set_serial 5 -out",
          key.resolveSibling("tls.crt"));
      train(own, "out").exits(0);

      openssl.output("openssl pkey -aes128 -passout pass:word -in ca.key -out", key);
      assertThatThrownBy(() -> MutualTls.ofLauncher(own.tls("launcher")))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("is encrypted");
    }
  }

  private Access client(Authority authority, Identity identity, Instant until) {
    return client(authority.issue(identity, List.of(), until));
  }

  /** It believes the cluster's agents, so any refusal is theirs. */
  private Access client(Credentials shown) {
    TlsChannelCredentials.Builder tls = TlsChannelCredentials.newBuilder();
    try {
      tls.trustManager(sites.tls("launcher").resolve("ca.crt").toFile());
      if (shown != null) {
        tls.keyManager(
            ByteString.copyFromUtf8(shown.certificate()).newInput(),
            ByteString.copyFromUtf8(shown.key()).newInput());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Access() {
      @Override
      public ChannelCredentials channelCredentials() {
        return tls.build();
      }
    };
  }

  private static Packet hello(String job, int from) {
    return Packet.newBuilder()
        .setHello(Hello.newBuilder().setJobId(job).setFrom(from).setTo(2).setMaxNumbers(1000))
        .build();
  }

  private Status cancel(Access caller, String job) {
    return callAgent2(
        caller,
        channel -> {
          try {
            ControlGrpc.newBlockingStub(channel)
                .cancel(JobRequest.newBuilder().setJobId(job).build());
            return Status.OK;
          } catch (StatusRuntimeException e) {
            return e.getStatus();
          }
        });
  }

  private Status gossip(Access caller, Packet... packets) {
    CompletableFuture<Status> end = new CompletableFuture<>();
    StreamObserver<Packet> answers =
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
        };
    return callAgent2(
        caller,
        channel -> {
          List.of(packets).forEach(GossipGrpc.newStub(channel).link(answers)::onNext);
          return end.join();
        });
  }

  private Status callAgent2(Access caller, Function<ManagedChannel, Status> call) {
    try (Endpoints endpoints = new Endpoints(caller, 1)) {
      ManagedChannel channel = endpoints.channel(sites.address(2).toString());
      try {
        return call.apply(channel);
      } finally {
        channel.shutdownNow();
      }
    }
  }
}
