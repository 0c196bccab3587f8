package io.dcatalyst.agent.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Ticker;
import io.dcatalyst.agent.transport.Frame;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.graph.Topology;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Agents on a path in lockstep, with a clock moved by hand. */
class CheckpointScheduleTest {
  private static final long ROUND_MILLIS = 10;
  private static final Topology PATH = Topologies.create("path", 6, "metropolis", 0);

  private final List<CheckpointSchedule> schedules = new ArrayList<>();
  private long millis;
  private long round;

  CheckpointScheduleTest() {
    Ticker clock =
        new Ticker() {
          @Override
          public long read() {
            return millis * 1_000_000;
          }
        };
    for (int id = 0; id < PATH.size(); id++) {
      schedules.add(new CheckpointSchedule(Duration.ofSeconds(1), clock));
      schedules.get(id).beginAttempt(PATH.diameter());
    }
  }

  /** A safe point and a round. Only the last agent's disk takes any time. */
  private boolean step(long slowSaveMillis, long stateBytes) {
    List<Boolean> due = schedules.stream().map(s -> s.isDue(round, () -> stateBytes)).toList();
    assertThat(due).as("round %s", round).containsOnly(due.get(0));
    for (int id = 0; due.get(0) && id < PATH.size(); id++) {
      long cost = id == PATH.size() - 1 ? slowSaveMillis : 0;
      schedules.get(id).save(round, () -> millis += cost);
    }
    List<Frame.Header> headers = schedules.stream().map(s -> s.header(round, 0)).toList();
    for (int id = 0; id < PATH.size(); id++) {
      for (int neighbour : PATH.neighbours(id)) {
        schedules.get(id).merge(headers.get(neighbour));
      }
    }
    round++;
    millis += ROUND_MILLIS;
    return due.get(0);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 30, 500, 5000})
  void theSlowestDiskCostsUnderFivePercent(long saveMillis) {
    long saves = 0;
    while (saves < 10) {
      saves += step(saveMillis, 1000) ? 1 : 0;
    }
    assertThat((double) (saves * saveMillis) / (double) millis).isLessThan(0.05);
    assertThat(millis).isLessThan(11 * (1100 + 41 * saveMillis));
  }

  @Test
  void aLargeStatePutsTheFirstCheckpointOff() {
    while (!step(0, 1_000_000_000)) {
      assertThat(millis).isLessThan(300_000);
    }
    assertThat(millis).isGreaterThan(100_000);
  }

  @Test
  void anyAgentCanHaveACheckpointWithinADiameter() {
    step(0, 0);
    schedules.get(5).hurry();
    while (!step(0, 0)) {
      assertThat(round).isLessThanOrEqualTo(1 + PATH.diameter());
    }
  }
}
