package org.composite.itests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.composite.itests.Needs.eventually;
import static org.composite.itests.Samples.DRIVER;
import static org.composite.itests.Samples.RELAY;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.composite.harness.Composite;
import org.composite.harness.SampleBundle;
import org.composite.kernel.admin.Home;
import org.composite.samples.tally.RegionTally;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FaultsIT {
  @Test
  void aKilledCalleeReachesItsCallerAsAnErrorAndHarmsNobodyElse(@TempDir Path folder)
      throws IOException {
    try (Composite system = Samples.startAll(folder)) {
      long driver = system.pidOf(DRIVER);
      system.shell("driver:drive begin-gate");
      eventually().until(() -> system.shell("ledger:waiting").equals("1"));

      ProcessHandle.of(system.pidOf(RELAY)).orElseThrow().destroyForcibly();

      assertThat(system.shell("driver:drive outcome"))
          .startsWith("REMOTE")
          .contains(RELAY, "SIGKILL");
      assertThat(system.shell("driver:drive pid")).startsWith("REMOTE").contains(RELAY);
      assertThat(system.shell("composite:why " + RELAY)).contains("FAILED", "SIGKILL");
      assertThat(system.pidOf(DRIVER)).isEqualTo(driver);
      assertThat(system.shell("driver:drive increment")).isEqualTo("1");
    }
  }

  @Test
  void noProcessOutlivesAKilledKernelAndTheNextStartIsClean(@TempDir Path folder)
      throws IOException {
    Home home = Composite.prepare(folder, "off", Samples.API, SampleBundle.of(RegionTally.class));
    try (Composite system = Composite.start(home)) {
      List<ProcessHandle> domains = system.kernel().children().toList();
      assertThat(domains).as("two components and the spare").hasSize(3);
      system.kernel().destroyForcibly();
      // An orphan that nobody has reaped yet has no command.
      eventually()
          .until(() -> domains.stream().allMatch(domain -> domain.info().command().isEmpty()));
    }
    try (Composite system = Composite.start(home)) {
      assertThat(system.stateOf(Samples.TALLY)).contains("ACTIVE");
    }
  }
}
