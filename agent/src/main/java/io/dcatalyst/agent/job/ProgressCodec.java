package io.dcatalyst.agent.job;

import io.dcatalyst.engine.host.Progress;
import io.dcatalyst.proto.Iteration;

/** Progress on the wire. */
public final class ProgressCodec {
  private ProgressCodec() {}

  static Iteration encode(Progress progress) {
    return Iteration.newBuilder()
        .setIteration(progress.iteration())
        .setRounds(progress.rounds())
        .setBytesSent(progress.bytesSent())
        .setRowGradients(progress.rowGradients())
        .setSeconds(progress.seconds())
        .setObjective(progress.objective())
        .setGap(progress.gap())
        .build();
  }

  public static Progress decode(Iteration wire) {
    return new Progress(
        wire.getIteration(),
        wire.getRounds(),
        wire.getBytesSent(),
        wire.getRowGradients(),
        wire.getSeconds(),
        wire.getObjective(),
        wire.getGap());
  }
}
