package io.dcatalyst.agent.transport;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ArrivalTest {
  private static final long PATIENCE = 100;

  private final Arrival arrival = new Arrival();

  private void resend(long silence, long bytes, long time) {
    arrival.restart(silence);
    arrival.add(bytes);
    arrival.age(time);
  }

  @Test
  void theFirstResendMayTakeAnyTime() {
    arrival.add(900);
    resend(0, 500, 10 * PATIENCE);
    assertThat(arrival.getsNowhere(PATIENCE)).isFalse();
  }

  @Test
  void soMayOneThatGetsFurther() {
    resend(0, 50, 1);
    resend(0, 51, 10 * PATIENCE);
    assertThat(arrival.getsNowhere(PATIENCE)).isFalse();
  }

  @Test
  void thePatienceCountsFromTheLastByteBeforeTheFirstBreak() {
    resend(40, 50, 30);
    resend(20, 50, 30);
    assertThat(arrival.getsNowhere(PATIENCE)).isFalse();
    arrival.age(1);
    assertThat(arrival.getsNowhere(PATIENCE)).isTrue();
    arrival.settle();
    assertThat(arrival.getsNowhere(PATIENCE)).isFalse();
  }
}
