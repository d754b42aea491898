package org.composite.itests;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.composite.harness.Run;
import org.junit.jupiter.api.Assumptions;

/** What tests need of the machine: programs, and patience. */
final class Needs {
  private Needs() {}

  /** Skips the test if a program is missing, or fails it where {@code .ci/run} forbids that. */
  static void program(String program, String debianPackage) {
    String message = "this test needs " + program + ", from Debian's package " + debianPackage;
    if (!Run.isInstalled(program)) {
      assertThat(System.getenv("COMPOSITE_REQUIRE_PACKAGES")).withFailMessage(message).isNull();
      System.out.println("Skipped: " + message);
      Assumptions.abort(message);
    }
  }

  static ConditionFactory eventually() {
    return Awaitility.await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(20))
        .atMost(Duration.ofSeconds(30));
  }
}
