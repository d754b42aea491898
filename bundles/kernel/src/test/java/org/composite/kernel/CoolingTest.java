package org.composite.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class CoolingTest {
  private static final long LARGE = 10 * Cooling.GROWTH_BYTES;

  private final Cooling cooling = new Cooling(0);
  private long nanos;
  private Duration cpu = Duration.ZERO;

  private boolean shrinksAfter(Duration time, Duration work, long bytes) {
    nanos += time.toNanos();
    cpu = cpu.plus(work);
    return cooling.shouldShrink(nanos, bytes, () -> cpu);
  }

  private boolean shrinksAfterRest(long bytes) {
    return shrinksAfter(Cooling.QUIET_FOR, Duration.ZERO, bytes);
  }

  @Test
  void aBusyDomainIsLeftAloneUntilItHasRestedInFull() {
    assertThat(shrinksAfter(Cooling.QUIET_FOR, Cooling.QUIET_CPU, LARGE)).isFalse();
    assertThat(shrinksAfter(Cooling.QUIET_FOR.dividedBy(2), Duration.ZERO, LARGE)).isFalse();
    assertThat(shrinksAfter(Cooling.QUIET_FOR.dividedBy(2), Duration.ZERO, LARGE)).isTrue();
  }

  @Test
  void memoryThatIsInUseIsAskedForOnce() {
    assertThat(shrinksAfterRest(LARGE)).isTrue();
    assertThat(shrinksAfterRest(LARGE + Cooling.GROWTH_BYTES - 1)).isFalse();
  }

  @Test
  void growthCountsFromWhatWasLeft() {
    assertThat(shrinksAfterRest(LARGE)).isTrue();
    assertThat(shrinksAfterRest(LARGE / 2)).isFalse();
    assertThat(shrinksAfterRest(LARGE / 2 + Cooling.GROWTH_BYTES)).isTrue();
  }
}
